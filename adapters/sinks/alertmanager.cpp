#include "base/errors.h"
#include "base/strings.h"
#include "net/url.h"
#include "sinks/http.h"
#include "sinks/sink.h"
#include "text/json.h"

namespace buoyd::sinks {
namespace {

/// Firing alerts are sent again each minute, so three sends in a row may fail before one lapses.
constexpr Duration firing_lifetime = 4min;
/// News is sent once, and must outlast Alertmanager's wait before it notifies.
constexpr Duration news_lifetime = 30min;

/// Labels are the identity, so they hold only what two daemons would agree on.
Json alert_of(const Message& message, const std::string& dashboard_url) {
  Json labels{{"alertname", message.rule},
              {"station", message.station},
              {"severity", name_of(message.severity)},
              {"source", "buoyd"}};
  // As a resolved alert, a cancelled window would be hidden by `send_resolved: false`.
  const bool is_news = message.is_about_window() || message.type == MessageType::alert_test;
  if (is_news) labels["event"] = name_of(message.type);
  for (const char* name : {"start", "end", "sink"}) {
    if (message.fields.contains(name)) labels[name] = std::get<std::string>(message.fields.at(name));
  }
  // Alertmanager holds these against its own clock, so they are real time even in a demo.
  const Time now = wall_time();
  const Time ends = is_news ? now + news_lifetime : message.is_closing() ? now : now + firing_lifetime;
  Json alert{{"labels", labels},
             {"annotations",
              {{"summary", message.title}, {"description", message.text}, {"station_name", message.station_name}}},
             {"startsAt", format_time(std::min(message.time, now))},
             {"endsAt", format_time(ends)}};
  if (!dashboard_url.empty()) alert["generatorURL"] = dashboard_url;
  return alert;
}

class Alertmanager final : public Sink {
 public:
  Alertmanager(Settings settings, const SinkContext& context) : settings_(std::move(settings)), context_(context) {}

  /// Goes to every member of the cluster, and one that takes it is enough.
  Task<Outcome> deliver(std::span<const Message> messages) override {
    Json alerts = Json::array();
    for (const Message& message : messages) alerts.push_back(alert_of(message, context_.dashboard_url));
    const std::string urls = settings_["url"];
    const auto members = words(urls);
    std::optional<Outcome> best;
    for (const auto member : members) {
      Request request =
          post_request(settings_, without_final_slash(std::string(member)) + "/api/v2/alerts", dump(alerts));
      add_token(request, "Bearer", settings_);
      const Reply reply = co_await context_.transport.send(request);
      const Outcome outcome = outcome_of(reply);
      if (!best || outcome.kind < best->kind) best = outcome;
    }
    co_return *best;
  }

 private:
  Settings settings_;
  SinkContext context_;
};

void check_alertmanager(const Settings& settings) {
  const std::string urls = settings["url"];
  for (const auto member : words(urls)) require_http_url({{{"url", std::string(member)}}});
}

}  // namespace

SinkType alertmanager_type() {
  return {"alertmanager",      Audience::mirror,        1, {"url"}, {"token", "username", "password"},
          &check_alertmanager, &make_sink<Alertmanager>};
}

}  // namespace buoyd::sinks
