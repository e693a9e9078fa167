#include <algorithm>
#include <csignal>

#include <fmt/format.h>

#include "app/monitor/alerts_document.h"
#include "base/strings.h"
#include "cli/commands.h"
#include "cli/common.h"
#include "config/rules.h"
#include "net/curl_transport.h"
#include "store/silences.h"

namespace buoyd {
namespace {

std::string station_id(const Arguments& arguments) {
  return arguments.has("--station") ? parse_station_id(arguments.text("--station")).text() : "";
}

int list(const Arguments& arguments) {
  const CommandContext command(arguments);
  store::HistoryFilter filter{station_id(arguments), arguments.text("--rule"),
                              command.context().up_to_now(arguments.period())};
  filter.limit = std::llround(arguments.number("--limit", 1, 1e6).value_or(100));
  print(alerts_document(command.context(), filter), arguments);
  return 0;
}

Message test_message(const Config& config, const Arguments& arguments) {
  const Time now = now_from(arguments);
  const std::string id = arguments.has("--station") ? station_id(arguments)
                         : config.stations.empty()  ? "local:test"
                                                    : config.stations.front().id.text();
  const std::string name = config.station_or_default(id).name;
  Message message;
  message.type = message_type::alert_test;
  message.time = message.created = now;
  message.station = id;
  message.station_name = name.empty() ? id : name;
  message.rule = "test";
  message.topic = id + "/test";
  message.id = message_id(message, std::chrono::steady_clock::now().time_since_epoch().count());
  message.title = "Test from buoyd for " + message.station_name;
  message.text = message.title + ". It says nothing about the sea.";
  message.fields["value"] = 1.0;
  return message;
}

Task<> send_once(sinks::Sink& sink, const Message& message, sinks::Outcome& outcome, Loop& loop) {
  outcome = co_await sink.deliver(std::span(&message, 1));
  loop.stop();
}

sinks::Outcome try_sink(const Config& config, const SinkConfig& settings, const Message& message) {
  Loop loop;
  CurlTransport transport(loop, config.user_agent());
  const auto sink = settings.type->make(settings.settings, {loop, transport, config.web.url});
  sinks::Outcome outcome;
  Task<> task = send_once(*sink, message, outcome, loop);
  loop.post([&] { task.start(); });
  loop.run();
  sink->close();
  return outcome;
}

int test(const Arguments& arguments) {
  std::signal(SIGPIPE, SIG_IGN);
  const Config config = config_from(arguments);
  const Selection wanted{arguments.all(arguments.has("TARGET") ? "TARGET" : "--sink")};
  std::vector<std::string> names;
  for (const SinkConfig& sink : config.sinks) names.push_back(sink.name);
  if (names.empty()) throw UsageError("the config has no [[sink]] to test");
  for (const auto& name : wanted.names) {
    if (std::ranges::find(names, name) == names.end()) throw UsageError(unknown_name("sink", name, names));
  }
  Json rows = Json::array();
  bool all_delivered = true;
  for (const SinkConfig& sink : config.sinks) {
    if (!wanted.includes(sink.name)) continue;
    const sinks::Outcome outcome = try_sink(config, sink, test_message(config, arguments));
    const bool delivered = outcome.kind == sinks::Outcome::Kind::delivered;
    rows.push_back({{"sink", sink.name},
                    {"type", sink.type->name},
                    {"delivered", delivered},
                    {"error", text_or_null(outcome.detail)}});
    all_delivered &= delivered;
  }
  print({{{"sinks", rows}},
         {},
         {{"sinks",
           "Test message",
           {{"sink", "Sink"}, {"type", "Type"}, {"delivered", "Delivered"}, {"error", "Error"}},
           rows}},
         {}},
        arguments);
  return all_delivered ? 0 : 1;
}

int silence(const Arguments& arguments) {
  if (arguments.has("--for") == arguments.has("--until"))
    throw UsageError("a silence needs its end: give --for 4h or --until TIME");
  const CommandContext command(arguments, store::Database::Access::write);
  const QueryContext& context = command.context();
  const Time until = arguments.has("--for") ? context.now + *arguments.duration("--for") : *arguments.time("--until");
  if (until <= context.now) throw UsageError("--until is in the past");
  const std::string rule = arguments.text("--rule", arguments.text("TARGET"));
  const auto known = rule_names(context.config);
  if (!rule.empty() && !context.config.stations.empty() && std::ranges::find(known, rule) == known.end())
    throw UsageError(unknown_name("rule", rule, known));

  store::Transaction transaction(context.database);
  const auto id = store::add_silence(context.database,
                                     {0, rule, station_id(arguments), context.now, until, arguments.text("--comment")});
  transaction.commit();
  const std::string summary = fmt::format("Silence {} lasts until {}. Cancellations of announced windows still go out.",
                                          id, format_time(until));
  print({{{"id", id}, {"until", format_time(until)}}, {summary}, {}, {}}, arguments);
  return 0;
}

int unsilence(const Arguments& arguments) {
  const auto id = parse_integer(arguments.text("TARGET"));
  if (!id) throw UsageError("name the silence by the id that `buoyd alerts` lists");
  const CommandContext command(arguments, store::Database::Access::write);
  store::Transaction transaction(command.context().database);
  if (!store::remove_silence(command.context().database, *id))
    throw NotFound(fmt::format("there is no silence {}", *id));
  transaction.commit();
  print({{{"id", *id}}, {fmt::format("Silence {} has ended.", *id)}, {}, {}}, arguments);
  return 0;
}

int alerts(const Arguments& arguments) {
  return run_action({{"list", &list}, {"test", &test}, {"silence", &silence}, {"unsilence", &unsilence}}, arguments);
}

}  // namespace

Command alerts_command() {
  return {"alerts",
          "List alerts and their deliveries, test a sink, or silence a rule",
          {"buoyd alerts --station 46050", "buoyd alerts test --sink ops",
           "buoyd alerts silence --rule stale --station 46050 --for 2d", "buoyd alerts unsilence 3"},
          {{"ACTION", "", "list (default), test, silence or unsilence"},
           {"TARGET", "", "The sink to test, the rule to silence, or the silence to end"},
           {"--station", "ID", "Only this station"},
           {"--rule", "NAME", "Only this alert rule or activity"},
           {"--limit", "N", "List at most so many (default: 100)"},
           {"--sink", "NAME", "The sink to test; may be repeated (default: all)", true},
           {"--for", "DURATION", "How long the silence lasts"},
           {"--until", "TIME", "When the silence ends"},
           {"--comment", "TEXT", "Why it is silenced"},
           options::config,
           options::db,
           options::format,
           options::table,
           options::from,
           options::to,
           options::now},
          &alerts};
}

}  // namespace buoyd
