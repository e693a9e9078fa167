#include "web/site.h"

#include <fmt/format.h>

#include "views/metrics.h"
#include "views/status.h"
#include "views/windows.h"

namespace buoyd {

Website::Website(const Config& config, const Clock& clock)
    : config_(config), clock_(clock), server_(config.web.host, config.web.port, {}) {}

void Website::open() {
  server_.start([this](const HttpRequest& request) { return answer(request); });
}

std::string Website::url() const {
  return fmt::format("http://{}:{}/api/v1/stations", config_.web.host, server_.port());
}

HttpResponse Website::answer(const HttpRequest& request) const {
  try {
    store::Database database(config_.database, store::Database::Access::read);
    const Scope scope{database, config_, clock_.now()};
    if (request.path == "/healthz") return {200, "application/json", dump({{"status", "ok"}})};
    if (request.path == "/api/v1/stations")
      return {200, "application/json", dump(status_document(scope, known_stations(scope)).json)};
    if (request.path == "/metrics") return {200, "text/plain; version=0.0.4", metrics_text(scope)};
    if (request.path == "/api/v1/windows.ics")
      return {200, "text/calendar", windows_calendar(scope, known_stations(scope))};
    return {404, "application/json", dump({{"error", "no such route"}})};
  } catch (const std::exception& error) {
    return {503, "application/json", dump({{"error", error.what()}})};
  }
}

}  // namespace buoyd
