#include "base/strings.h"
#include "sinks/http.h"
#include "sinks/sink.h"
#include "text/json.h"

namespace buoyd::sinks {
namespace {

/// Slack advises under 4,000 characters.
constexpr std::size_t longest_text = 3900;
constexpr std::size_t room_for_link = 300;

/// Or a station's name could ping a channel.
std::string escaped(std::string_view text) {
  return replace_all(replace_all(replace_all(text, "&", "&amp;"), "<", "&lt;"), ">", "&gt;");
}

bool fits_in_slack(std::string_view text) {
  return escaped(text).size() + room_for_link <= longest_text;
}

/// An incoming webhook, whose URL is the secret.
class Slack final : public HttpSink {
 public:
  using HttpSink::HttpSink;

 private:
  [[nodiscard]] Request request_for(std::span<const Message> messages) const override {
    const std::string text =
        escaped(messages.front().text + (context_.dashboard_url.empty() ? "" : "\n" + context_.dashboard_url));
    return post_request(settings_, settings_["url"], dump({{"text", clip(text, longest_text)}, {"mrkdwn", false}}));
  }
};

}  // namespace

SinkType slack_type() {
  return {"slack", Audience::people, 1, {"url"}, {}, &require_http_url, &make_sink<Slack>, nullptr, &fits_in_slack};
}

}  // namespace buoyd::sinks
