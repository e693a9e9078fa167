#include "net/url.h"

#include "formats/common/scratch_file.h"
#include "sources/model_keys.h"
#include "sources/run_file.h"
#include "text/bytes.h"

namespace buoyd {
namespace {

class UrlFeed final : public Feed {
 public:
  UrlFeed(ModelSettings model, std::string url) : model_(std::move(model)), url_(std::move(url)) {}

  Task<> poll(Poll& poll) override {
    const std::string name = "the run of " + model_.name;
    Request request;
    request.url = url_;
    request.max_bytes = max_input_bytes;
    request.only_if_changed(etag_, last_modified_);
    const Reply reply = co_await poll.fetch(request);
    if (reply.status == 304) co_return;
    if (!reply.ok()) throw FeedError(name, reply);
    const StoredStationInfo station = co_await poll.known();
    std::vector<Batch> runs = parse_reply(
        reply, [&] { return read_runs(ScratchFile(reply.body).path(), name, model_, station, poll.now()); });
    const std::string refusal = co_await store_runs(poll, runs);
    if (!refusal.empty()) throw FeedError(refusal, reply.status);
    etag_ = reply.etag;
    last_modified_ = reply.last_modified;
  }

 private:
  ModelSettings model_;
  std::string url_;
  std::string etag_;
  std::string last_modified_;
};

FeedFactory read_url_model(const TomlSection& section, const StationId& /*station*/, ModelSettings& model) {
  const std::string url = section.secret("url").value_or("");
  if (!is_http_url(url)) section.fail("url", "url must be given, and start with http:// or https://");
  read_run_file_keys(section, model);
  return {.live = [=](const FeedContext& /*context*/) { return std::make_unique<UrlFeed>(model, url); },
          .poll = section.duration("poll")};
}

}  // namespace

Source url_source() {
  return {.name = "url",
          .defaults = {.poll = 30min, .timeout = 5min},
          .models = ModelSource{.name = "url", .optional_keys = run_file_keys_and("url*"), .read = &read_url_model}};
}

}  // namespace buoyd
