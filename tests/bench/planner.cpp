// Prints the milliseconds that the daemon takes to plan each new cycle, at a simulated station with five years of them,
// and then to answer the job form for a job that was never asked before.
// Its argument is a config with the station local:berth and its activities.
#include <fmt/format.h>

#include "app/forecast/forecasts.h"
#include "app/ingest/forecast_ingest.h"
#include "app/ingest/stations.h"
#include "app/windows/announce.h"
#include "app/windows/job_answer.h"
#include "base/random.h"

namespace buoyd {
namespace {

constexpr int timed_cycles = 40;

/// Hourly to the sixteenth day, or as the store keeps an old cycle.
std::vector<Time> forecast_times(Time cycle, bool thinned) {
  std::vector<Time> times;
  for (int lead = 0; lead <= 384; lead += thinned && lead >= 6 ? 6 : 1) times.push_back(cycle + lead * 1h);
  return times;
}

Batch simulated(const std::vector<Time>& times, double error, Random& random) {
  Batch batch;
  for (const Time time : times) {
    const double hour = in_hours(time.time_since_epoch());
    const double height =
        1.4 * std::exp(0.3 * std::sin(hour / 17) + 0.2 * std::sin(hour / 41) + error + 0.03 * random.normal());
    Record& record = batch.records.emplace_back();
    record.time = time;
    record.given.set(Quantity::hm0_m, height);
  }
  return batch;
}

template <class Work>
void print_time(std::string_view label, Work work) {
  const auto started = std::chrono::steady_clock::now();
  work();
  const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - started;
  fmt::print("{} {}\n", label, taken.count());
}

/// As the route answers it: a week of starts for three steps with limits of their own.
std::string ask_new_job(const QueryContext& context, const Station& station, Random& random) {
  const auto limit = [&] { return fmt::format("hm0_m < {:.3f}", 2 * std::exp(0.1 * random.normal())); };
  const JobFields fields{.when = fmt::format("{}|{}|{}", limit(), limit(), limit()),
                         .duration = "3h|8h|3h",
                         .contingency = "|2h|",
                         .last_day = format_date(context.now + Days{6})};
  return dump(job_answer_json(context, station, read_job_question(context, station, fields)));
}

void run(const Config& config) {
  store::Database database(config.database, store::Database::Access::write);
  ErrorHistoryCache cache;
  Random random(1);
  const Time first = month_start(2020, 1);
  const Time timed_from = month_start(2025, 1);
  store::Station station = open_station({database, config, first}, config.stations.at(0).id, {});
  for (Time cycle = first; cycle < timed_from + timed_cycles * 6h; cycle += 6h) {
    const QueryContext context{database, config, cycle + 5h, &cache};
    std::vector<Time> hours;
    for (Time hour = cycle; hour <= context.now; hour += 1h) hours.push_back(hour);
    ingest(database, station, prepare(simulated(hours, 0, random), station.settings, context.now));
    Batch forecast = simulated(forecast_times(cycle, cycle < timed_from - config.thin_forecasts_after),
                               0.1 * random.normal(), random);
    forecast.cycle = cycle;
    ingest_forecast(database, station, "model", std::move(forecast), context.now);
    if (cycle < timed_from) continue;

    WindowUpdate update;
    print_time("plan", [&] { update = review_station_windows(context, station_named(context, station.id)); });
    print_time("form", [&] { return ask_new_job(context, station_named(context, station.id), random); });
    store::Transaction transaction(database);
    save_windows(database, update);
    transaction.commit();
  }
}

}  // namespace
}  // namespace buoyd

int main(int /*count*/, char** arguments) {
  buoyd::run(buoyd::load_config(arguments[1]));
}
