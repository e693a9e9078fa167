#include "service/alerting.h"

#include <algorithm>

#include <fmt/format.h>

#include "config/rules.h"
#include "query/readings.h"
#include "query/status.h"
#include "service/publish.h"
#include "store/alert_states.h"
#include "store/outbox.h"

namespace buoyd {
namespace {

bool any_term(const Condition& condition, bool (Term::*test)() const) {
  return std::ranges::any_of(condition, [&](const Comparison& comparison) { return (comparison.term.*test)(); });
}

Message alert_message(const Scope& scope, const Station& station, const Rule& rule, const AlertState& state) {
  Message message = message_about(
      scope, station, state.firing ? message_type::alert_fired : message_type::alert_resolved, *state.changed);
  message.rule = rule.name;
  message.topic = fmt::format("alert/{}/{}", station.id, rule.name);
  message.severity = rule.severity;
  message.id = message_id(message, state.changes);
  message.title = fmt::format("{}{} at {}", state.firing ? "" : "Resolved: ", rule.name, station.name());
  message.valid_until = state.evaluated.value_or(message.time) + stale_after;

  const Zone& zone = scope.config.zone_of(station.config);
  const std::string meaning = state.firing && !rule.meaning.empty() ? rule.meaning + " " : "";
  message.text = fmt::format("{}: {}{} at {} (rule: {}).", message.title, meaning, state.detail,
                             zone.describe(message.time), to_text(rule.when));
  message.fields["condition"] = to_text(rule.when);
  message.fields["readings"] = state.detail;
  if (state.value) message.fields["value"] = *state.value;
  return message;
}

void remind_if_due(const Scope& scope, const Station& station, const AlertConfig& alert, const AlertState& state) {
  if (alert.remind == 0s || !state.firing || !state.announced_firing) return;
  Message message = alert_message(scope, station, alert.rule, state);
  const auto last = store::last_created(scope.database, message.topic);
  if (last && scope.now - *last < alert.remind) return;
  message.type = message_type::alert_reminder;
  message.time = scope.now;
  message.id = message_id(message, state.changes);
  message.title.insert(0, "Still firing: ");
  message.valid_until = scope.now + alert.remind;
  const StationReader reader(scope, station, alert.rule.when, {scope.now, scope.now});
  const std::string readings = describe_readings(alert.rule.when, reader.at(scope.now));
  message.text =
      fmt::format("{}: since {}; now {} (rule: {}).", message.title,
                  scope.config.zone_of(station.config).describe(*state.changed), readings, to_text(alert.rule.when));
  message.fields["readings"] = readings;
  message.fields.erase("value");
  publish(scope, message);
}

/// Records are judged at their own times, in order; ages and ratios only as they stand now.
void run_rule(const Scope& scope, const Station& station, const Rule& rule, const Occasion& occasion, AlertRun& run) {
  const Condition condition = rule.all_comparisons();
  if (any_term(condition, &Term::is_of_the_present)) {
    return run.observe(scope.now, StationReader(scope, station, condition, {scope.now, scope.now}).at(scope.now));
  }
  // After the clock has stepped back, the last evaluation can lie in the future.
  const Time evaluated = std::min(run.state().evaluated.value_or(earliest_time), scope.now);
  const Time recent = scope.now - stale_after - rule.hold;
  const Period period{std::max(evaluated, std::min(recent, occasion.earliest_change.value_or(recent))), scope.now};
  const StationReader reader(scope, station, condition, period);
  // Once more at the last instant, since a late or revised row may have changed what was known then.
  if (period.from == evaluated) run.observe(evaluated, reader.at(evaluated));
  for (const Time time : reader.observations().instants(condition, period)) {
    if (time > evaluated) run.observe(time, reader.at(time));
  }
}

}  // namespace

void review_alerts(const Scope& scope, const Station& station, const Occasion& occasion) {
  auto states = store::load_alert_states(scope.database, station.key);
  for (const AlertConfig& alert : alerts_for(scope.config, station.config, station.depth_m())) {
    const Rule& rule = alert.rule;
    const AlertState& before = states[rule.name];
    if (occasion.caught_up && !occasion.new_data) remind_if_due(scope, station, alert, before);
    const bool runs_on_clock = any_term(rule.all_comparisons(), &Term::is_duration);
    if (runs_on_clock ? !occasion.caught_up : !occasion.new_data) continue;
    AlertRun run(rule, before, scope.now);
    run_rule(scope, station, rule, occasion, run);
    for (const AlertChange& change : run.finish()) {
      const Message message = alert_message(scope, station, rule, change.state);
      if (change.announce) {
        publish(scope, message);
      } else {
        file_as_history(scope, message);
      }
    }
    // A quiet rule that runs on the clock would otherwise be written every minute.
    AlertState as_before = run.state();
    as_before.evaluated = before.evaluated;
    const bool only_time_passed = !occasion.new_data && as_before == before && !before.pending_since && !before.firing;
    if (!only_time_passed && run.state() != before)
      store::save_alert_state(scope.database, station.key, rule.name, run.state());
  }
}

void drop_obsolete_alert_states(const Scope& scope, const Station& station) {
  for (const AlertStatus& status : alert_statuses(scope, station)) {
    if (!status.config) store::remove_alert_state(scope.database, station.key, status.rule);
  }
}

}  // namespace buoyd
