#pragma once

#include "config/config.h"
#include "demo/provider.h"
#include "net/clock.h"
#include "web/server.h"

namespace buoyd::replay {

/// Answers as the real servers do: validators, ranges, gzip, and an HTML page for a 404.
[[nodiscard]] HttpResponse answer_as_provider(const Provider& provider, const HttpRequest& request, Time now);

/// All providers on one free loopback port. Their paths do not clash, so each has the same root.
class FeedServer {
 public:
  FeedServer(const Provider& provider, const Clock& clock);

  [[nodiscard]] std::string url() const;

 private:
  HttpServer server_;
};

/// Sends every source to `url`, and drops whatever else would reach the network unasked.
void point_sources_at(Config& config, const std::string& url);

}  // namespace buoyd::replay
