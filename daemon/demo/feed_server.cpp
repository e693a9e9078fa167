#include "demo/feed_server.h"

#include <fmt/format.h>

#include "base/strings.h"
#include "demo/dap2_server.h"
#include "demo/erddap_server.h"
#include "demo/spotter_server.h"
#include "text/bytes.h"

namespace buoyd::replay {
namespace {

/// A realtime file changes at its head, so this much of it makes a validator.
constexpr std::size_t validated_bytes = 16384;

HttpResponse not_found() {
  return {404, "text/html", "<!DOCTYPE html><html><body><h1>404 Not Found</h1></body></html>"};
}

HttpResponse answer_with_file(const Provider& provider, const HttpRequest& request, Time now) {
  const std::string range = request.header("range");
  const auto last_byte = range.starts_with("bytes=0-") ? parse_integer(range.substr(8)) : std::nullopt;
  const std::size_t wanted = last_byte ? static_cast<std::size_t>(*last_byte) + 1 : SIZE_MAX;
  auto body = provider.file(request.path + (request.query.empty() ? "" : "?" + request.query), now,
                            std::max(wanted, validated_bytes));
  if (!body) return not_found();

  const std::string etag = fmt::format("\"{:x}\"", stable_hash(std::string_view(*body).substr(0, validated_bytes)));
  HttpResponse response{200, "text/plain", std::move(*body), {{"ETag", etag}}};
  if (request.header("if-none-match") == etag) {
    response.status = 304;
  } else if (last_byte && !response.body.empty()) {
    response.status = 206;
    response.body.resize(std::min(wanted, response.body.size()));
    response.headers.emplace_back("Content-Range", fmt::format("bytes 0-{}/*", response.body.size() - 1));
  } else if (contains(request.header("accept-encoding"), "gzip") && !is_gzip(response.body)) {
    response.body = gzip(response.body);
    response.headers.emplace_back("Content-Encoding", "gzip");
  }
  return response;
}

}  // namespace

HttpResponse answer_as_provider(const Provider& provider, const HttpRequest& request, Time now) {
  constexpr std::string_view dap_root = "/dodsC/";
  try {
    if (request.path.ends_with("/api/wave-data")) return answer_as_spotter(provider, request, now);
    if (contains(request.path, "/info/") || contains(request.path, "/tabledap/"))
      return answer_as_erddap(provider, request, now);
    const auto root = request.path.find(dap_root);
    if (root == std::string::npos) return answer_with_file(provider, request, now);
    const std::string target = request.path.substr(root + dap_root.size());
    const auto dot = std::min(target.rfind('.'), target.size());
    const auto dataset = provider.dataset(target.substr(0, dot), now);
    return dataset ? answer_dap2(*dataset, target.substr(dot), request.query, now)
                   : dap2_failure(404, "No such dataset");
  } catch (const std::exception& error) {
    return {500, "text/plain", error.what()};
  }
}

FeedServer::FeedServer(const Provider& provider, const Clock& clock) : server_("127.0.0.1", 0, {}) {
  server_.start(
      [&provider, &clock](const HttpRequest& request) { return answer_as_provider(provider, request, clock.now()); });
}

std::string FeedServer::url() const {
  return fmt::format("http://127.0.0.1:{}", server_.port());
}

void point_sources_at(Config& config, const std::string& url) {
  for (const Source& source : sources()) config.sources.try_emplace(source.name, source.defaults);
  for (auto& [name, source] : config.sources) {
    source.url = url;
    for (auto& [key, secret] : source.secrets) secret = key == "token" ? simulated_token : "";
  }
  config.heartbeat_url.clear();
  for (StationConfig& station : config.stations)
    std::erase_if(station.models, [](const ModelConfig& model) { return model.source->name == "url"; });
}

}  // namespace buoyd::replay
