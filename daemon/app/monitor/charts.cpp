#include "app/monitor/charts.h"

#include <algorithm>

#include "app/monitor/readings.h"
#include "app/validation/matches.h"
#include "rules/observations.h"
#include "spectrum/derive.h"
#include "store/records.h"
#include "store/series.h"
#include "store/tallies.h"

namespace buoyd {
namespace {

/// Beyond this, the daily tallies are read in place of the records.
constexpr Days longest_from_records{120};

Duration rounded_up(Duration length, Duration unit) {
  return std::max<std::int64_t>(1, (length + unit - 1s) / unit) * unit;
}

/// Records or days, each with the time that it stands for.
struct TimedTally {
  Time time;
  Duration length;
  Tally tally;
};

std::vector<TimedTally> load_tallies(const QueryContext& context, store::StationKey station, Quantity quantity,
                                     Period period, bool daily) {
  std::vector<TimedTally> tallies;
  if (!daily) {
    for (const Point& point : store::load_series(context.database, station, quantity, period))
      tallies.push_back({point.time, point.spacing, tally(quantity, {&point, 1})});
    return tallies;
  }
  // The last day may hold what is later than the period, so it comes from its records.
  const Time last_day = day_start(period.to);
  for (const auto& day : store::load_days(context.database, station, quantity, {day_start(period.from), last_day - 1s}))
    tallies.push_back({day.time, 24h, day.tally});
  const Tally last = store::tally_over(context.database, station, quantity, {last_day, period.to});
  if (last.count > 0) tallies.push_back({last_day, 24h, last});
  return tallies;
}

std::vector<TimedTally> merged(std::span<const TimedTally> tallies, Duration step) {
  std::vector<TimedTally> buckets;
  for (const TimedTally& item : tallies) {
    const Time start = item.time - item.time.time_since_epoch() % step;
    if (buckets.empty() || buckets.back().time != start) buckets.push_back({start, step, {}});
    buckets.back().length = std::max(buckets.back().length, item.length);
    buckets.back().tally.add(item.tally);
  }
  return buckets;
}

std::vector<float> resampled(const Spectrum& spectrum, const std::vector<double>& frequencies_hz) {
  const auto& centres = spectrum.grid->centre_hz;
  std::vector<float> densities;
  for (const double frequency : frequencies_hz) {
    const auto above = static_cast<std::size_t>(std::ranges::lower_bound(centres, frequency) - centres.begin());
    const bool inside = above > 0 && above < centres.size();
    const double share = inside ? (frequency - centres[above - 1]) / (centres[above] - centres[above - 1]) : 0;
    densities.push_back(
        inside ? std::lerp(spectrum.density[above - 1], spectrum.density[above], static_cast<float>(share)) : 0);
  }
  return densities;
}

std::optional<TimedSpectrum> model_spectrum_at(const QueryContext& context, const store::ModelKey& model, Time time) {
  for (const auto& run : {store::newest_run(context.database, model, time + pairing_tolerance),
                          store::newest_run(context.database, model, time - 6h),
                          store::find_run(context.database, model, std::nullopt)}) {
    std::vector<Record> records;
    if (!run || run->cycle > context.now) continue;
    store::visit_run(context.database, *run, {time - 90min, time + 90min},
                     [&](const Record& record, const auto& /*its values*/) { records.push_back(record); });
    const Record* record = nearest_to(records, time, 90min);
    if (record == nullptr) continue;
    Spectrum spectrum =
        SeaStateCalculator(std::nullopt, store::load_calibration(context.database, model)).spectrum_of(*record);
    if (!spectrum.empty()) return TimedSpectrum{model.name, record->time, std::move(spectrum), record->is_estimated()};
  }
  return std::nullopt;
}

}  // namespace

ThinnedSeries thinned_series(const QueryContext& context, const Station& station, Quantity quantity, Period period,
                             std::size_t points, std::optional<Duration> rolling) {
  period = context.up_to_now(period);
  const Duration span = period.to - period.from;
  const bool daily = span > longest_from_records;
  const Period loaded{period.from - rolling.value_or(0s), period.to};
  const auto tallies = load_tallies(context, measuring_station(context, station, quantity), quantity, loaded, daily);
  const auto shown = slice(tallies, {daily ? day_start(period.from) : period.from, period.to});

  ThinnedSeries series;
  if (daily || shown.size() > points)
    series.step = rounded_up(span / static_cast<std::int64_t>(points), daily ? 24h : 1h);
  std::optional<Time> covered_to;
  for (TimedTally item : series.step > 0s ? merged(shown, series.step) : std::vector(shown.begin(), shown.end())) {
    if (rolling && *rolling > series.step) {
      item.tally = {};
      for (const TimedTally& part : slice(tallies, window_ending(item.time + std::max(series.step - 1s, 0s), *rolling)))
        item.tally.add(part.tally);
      if (coverage(item.tally, *rolling) < least_coverage) item.tally = {};
    }
    if (covered_to && item.time - *covered_to >= item.length) series.buckets.push_back({*covered_to, {}});
    series.buckets.push_back({item.time + series.step / 2, item.tally});
    covered_to = item.time + item.length;
  }
  return series;
}

Spectrogram spectrogram_of(const QueryContext& context, const Station& station, Period period, std::size_t columns) {
  period = context.up_to_now(period);
  const Duration span = period.to - period.from;
  const bool daily = span > longest_from_records;
  Spectrogram result;
  result.step = rounded_up(span / static_cast<std::int64_t>(columns), daily ? 24h : 1h);
  for (int band = 0; band < 44; ++band) result.frequencies_hz.push_back(0.035 + 0.0075 * band);

  const auto tallies = load_tallies(context, station.key, Quantity::hm0_m, period, daily);
  const auto highest = [](std::span<const TimedTally> some) {
    return std::ranges::max_element(some, {}, [](const TimedTally& item) { return item.tally.max; })->time;
  };
  for (Time start = period.from - period.from.time_since_epoch() % result.step; start <= period.to;
       start += result.step) {
    auto& densities = result.columns.emplace_back(start, std::vector<float>{}).second;
    const auto within = slice(tallies, {start, start + result.step - 1s});
    if (within.empty()) continue;
    Time time = highest(within);
    if (daily)
      time = highest(
          load_tallies(context, station.key, Quantity::hm0_m, {time, std::min(period.to, time + 24h - 1s)}, false));
    store::visit_usable_spectra(context.database, station.key, {time, time},
                                [&](Time /*time*/, const Spectrum& spectrum, std::optional<double> /*depth*/) {
                                  densities = resampled(spectrum, result.frequencies_hz);
                                });
  }
  return result;
}

std::vector<TimedSpectrum> spectra_at(const QueryContext& context, const Station& station, Time time) {
  std::vector<TimedSpectrum> spectra;
  time = std::min(time, context.now);
  if (const auto state = store::newest_state(context.database, station.key, time, true)) {
    time = state->time;
    store::visit_usable_spectra(context.database, station.key, {time, time},
                                [&](Time /*time*/, const Spectrum& spectrum, std::optional<double> /*depth*/) {
                                  spectra.push_back({"", time, spectrum});
                                });
  }
  for (const std::string& model : models_of(context, station)) {
    if (auto spectrum = model_spectrum_at(context, {station.key, model}, time)) spectra.push_back(std::move(*spectrum));
  }
  return spectra;
}

std::optional<Period> period_measured(const QueryContext& context, const Station& station) {
  const auto first = store::first_time_after(context.database, station.key, earliest_time);
  const auto last = last_heard(context, station);
  return first && last ? std::optional{Period{*first, *last}} : std::nullopt;
}

}  // namespace buoyd
