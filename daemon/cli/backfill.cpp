#include <csignal>
#include <list>

#include <fmt/format.h>

#include "app/ingest/backfill_document.h"
#include "app/ingest/stations.h"
#include "cli/commands.h"
#include "cli/common.h"
#include "cli/progress.h"
#include "service/directory.h"
#include "service/poller.h"

namespace buoyd {
namespace {

/// The furthest back that any live feed reads.
constexpr Days live_reach{45};
/// As much as the forecast correction learns from.
constexpr Days default_cycles{90};

ModelConfig model_to_fill(const StationConfig& station, const Arguments& arguments) {
  const std::string name = arguments.text("--model");
  check_model_name(name);
  const auto configured = std::ranges::find(station.models, name, &ModelConfig::name);
  ModelConfig model;
  if (configured != station.models.end()) {
    model = *configured;
  } else if (name == "gfs" || name == "gfswave") {
    model.name = name;
    model.source = "gfswave";
  } else {
    throw UsageError(fmt::format("{} has no model \"{}\" in the config; add its [[station.model]], or use --model gfs",
                                 station.id.text(), name));
  }
  if (!has_archive(model.source))
    throw UsageError(
        fmt::format("the source \"{}\" has no archive; bring its past runs with `buoyd import`", model.source));
  return model;
}

/// The config, cut down to the one buoy or model, with its `since` where the command line says.
Config config_to_fill(const QueryContext& context, const Arguments& arguments) {
  Config config = context.config;
  StationConfig station = config.station_or_default(parse_station_id(arguments.text("--station")).text());
  const auto from = arguments.time("--from");
  if (arguments.has("--model")) {
    ModelConfig model = model_to_fill(station, arguments);
    const Time end = std::min(arguments.period().to, context.now);
    const Since usual{model.source == "mop" ? earliest_time : day_start(end - default_cycles)};
    model.since = from ? Since{*from} : model.since.value_or(usual);
    station.models = {model};
    station.since.reset();
  } else {
    if (station.id.provider == "local" && station.tide_gauge.empty())
      throw UsageError(station.id.text() + " has no provider to fetch from; bring its files with `buoyd import`");
    station.since = from ? Since{*from} : station.since.value_or(Since{});
    station.models.clear();
  }
  config.stations = {station};
  return config;
}

std::vector<FeedPlan> plans_for(const Config& config, const Arguments& arguments, Time now) {
  const Time until = arguments.period().to;
  auto plans = history_feeds(config, now, until);
  if (until < now - (arguments.has("--model") ? Days{2} : live_reach)) return plans;
  for (FeedPlan& plan : live_feeds(config)) {
    plan.history = true;
    if (plan.model.has_value() == arguments.has("--model")) plans.push_back(std::move(plan));
  }
  return plans;
}

Task<> fill(Runtime& runtime, std::list<Poller>& pollers) {
  co_await name_stations(runtime);
  for (Poller& poller : pollers) {
    Progress progress(poller.plan().station);
    poller.on_progress = [&](std::size_t done, std::size_t total, const std::string& detail) {
      progress.show(done, total, detail);
    };
    co_await poller.fetch_all();
    poller.on_progress = nullptr;
  }
  runtime.loop.stop();
}

int backfill(const Arguments& arguments) {
  std::signal(SIGPIPE, SIG_IGN);
  const CommandContext command(arguments, store::Database::Access::write);
  const QueryContext& context = command.context();
  const Config config = config_to_fill(context, arguments);
  static_cast<void>(open_station(context, config.stations.front().id, depth_from(arguments)));

  const RunningClock clock(arguments.time("--now"));
  Loop loop;
  Runtime runtime(config, loop, clock, Recorder::Role::command);
  std::list<Poller> pollers;
  for (FeedPlan& plan : plans_for(config, arguments, clock.now())) pollers.emplace_back(runtime, std::move(plan));
  Task<> task = fill(runtime, pollers);
  loop.post([&] { task.start(); });
  loop.run();
  runtime.stop();
  store::flush_to_disk(context.database);

  BackfillResult result;
  for (const Poller& poller : pollers) result.add(poller.poll_result());
  for (const std::string& message : result.problems.messages) remark(message);
  const Station station = command.station();
  const std::string model = arguments.text("--model");
  print(backfill_document(context, station, model, result), arguments);
  for (const std::string& failure : result.failures) remark(failure);
  if (!result.failures.empty())
    throw Error("some of the history could not be fetched; run the same command again to go on");
  const bool has_any = model.empty() ? store::first_time_after(context.database, station.key, earliest_time).has_value()
                                     : std::ranges::count(store::model_names(context.database, station.key), model) > 0;
  if (!has_any)
    throw Error(
        fmt::format("nothing was found for {}; check the id with `buoyd stations`, and the period", station.id));
  return 0;
}

}  // namespace

Command backfill_command() {
  return {"backfill",
          "Fetch a buoy's or a model's archives into the store; it resumes where it stopped",
          {"buoyd backfill --station 46022 --depth 631", "buoyd backfill --station cdip:139 --from 2015",
           "buoyd backfill --station 46050 --model gfs --from 2024-01"},
          {options::station,
           {"--model", "NAME", "This model's past instead of the buoy's; without --from or since, 90 days of cycles"},
           options::depth,
           options::from,
           options::to,
           options::config,
           options::db,
           options::format,
           options::table,
           options::now},
          &backfill};
}

}  // namespace buoyd
