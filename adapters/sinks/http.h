#pragma once

#include "sinks/sink.h"

/// What the sinks that speak HTTP share.
namespace buoyd::sinks {

/// A POST with the sink's time-out, and its `username` and `password` if it has them.
[[nodiscard]] Request post_request(const Settings& settings, std::string url, std::string body,
                                   std::string_view content_type = "application/json");

/// Authorises the request with the sink's `token`, if it has one.
void add_token(Request& request, const std::string& scheme, const Settings& settings);

[[nodiscard]] Outcome outcome_of(const Reply& reply);

/// Throws UsageError unless `url` is http or https.
void require_http_url(const Settings& settings);

[[nodiscard]] std::string without_final_slash(std::string url);

/// A sink that is one POST for each attempt.
class HttpSink : public Sink {
 public:
  HttpSink(Settings settings, const SinkContext& context) : settings_(std::move(settings)), context_(context) {}

  Task<Outcome> deliver(std::span<const Message> messages) final;

 protected:
  [[nodiscard]] virtual Request request_for(std::span<const Message> messages) const = 0;

  Settings settings_;
  SinkContext context_;
};

template <class Concrete>
std::unique_ptr<Sink> make_sink(const Settings& settings, const SinkContext& context) {
  return std::make_unique<Concrete>(settings, context);
}

}  // namespace buoyd::sinks
