#include "sinks/http.h"

#include "base/errors.h"
#include "net/url.h"

namespace buoyd::sinks {

Request post_request(const Settings& settings, std::string url, std::string body, std::string_view content_type) {
  Request request;
  request.url = std::move(url);
  request.body = std::move(body);
  request.headers.emplace_back("Content-Type", content_type);
  request.username = settings["username"];
  request.password = settings["password"];
  request.timeout = parse_duration(settings["timeout"]).value_or(15s);
  request.max_bytes = std::size_t{1} << 20U;
  request.paced = false;
  return request;
}

void add_token(Request& request, const std::string& scheme, const Settings& settings) {
  if (!settings["token"].empty()) request.headers.emplace_back("Authorization", scheme + " " + settings["token"]);
}

Outcome outcome_of(const Reply& reply) {
  using enum Outcome::Kind;
  if (reply.ok()) return {};
  const int status = reply.status;
  // The reply's body is left out: a server may echo the secret that it was sent.
  if (!reply.failure.empty() || status == 408 || status == 429 || status >= 500)
    return {retry, reply.describe(), reply.retry_after};
  if (status == 400 || status == 413 || status == 422) return {bad_message, reply.describe(), {}};
  if (status == 410) return {gone, reply.describe(), {}};
  return {bad_sink, reply.describe() + "; check the sink's url and credentials", reply.retry_after};
}

void require_http_url(const Settings& settings) {
  if (!is_http_url(settings["url"])) throw UsageError("url must start with http:// or https://");
}

std::string without_final_slash(std::string url) {
  while (url.ends_with('/')) url.pop_back();
  return url;
}

Task<Outcome> HttpSink::deliver(std::span<const Message> messages) {
  const Request request = request_for(messages);
  const Reply reply = co_await context_.transport.send(request);
  co_return outcome_of(reply);
}

}  // namespace buoyd::sinks
