#include "forecast/error_history.h"

#include <cmath>
#include <cstring>

#include "forecast/path_table.h"

namespace buoyd {
namespace {

/// Records come late and get revised. Leaving the newest out of the sums spares building them again each time.
constexpr Duration unsettled = 12h;
/// After so many paths, one cycle in each 18 hours becomes a path. The others share its weather and would cost memory.
constexpr std::size_t paths_from_every_cycle = 240;
constexpr Duration path_interval = 18h;

struct Path {
  Time first_hour;
  std::size_t next_index;  ///< The first learnt lead that has not been held against the buoy.
};

}  // namespace

struct ErrorHistory::State {
  Cycles cycles;                  ///< Those taken in.
  Time settled = earliest_time;   ///< Up to here, the buoy has been taken in,
  Time buoy_start = latest_time;  ///< and these were its hours.
  std::vector<float> buoy_values;

  RecentErrors recent;
  std::vector<Path> paths;
  std::size_t first_open_path = 0;
  std::vector<Time> path_cycles;
  std::size_t path_days = 0;
  PathTable table;

  [[nodiscard]] bool leads_to(const Cycles& given, const HourlyBuoy& buoy, Time until) const {
    const auto hours = hours_of(buoy, settled);
    const bool same_buoy = hours.size() == buoy_values.size() &&
                           (hours.empty() || (buoy.first_hour == buoy_start &&
                                              std::memcmp(hours.data(), buoy_values.data(), hours.size_bytes()) == 0));
    return settled <= until && same_buoy && cycles.size() < given.size() &&
           std::equal(cycles.begin(), cycles.end(), given.begin()) && arrival_hour(*given[cycles.size()]) > settled;
  }

  static std::span<const float> hours_of(const HourlyBuoy& buoy, Time until) {
    const auto count = std::max<std::ptrdiff_t>(0, (buoy.known_to(until) - buoy.first_hour) / 1h + 1);
    return std::span(buoy.values).first(static_cast<std::size_t>(count));
  }

  void take_cycle(Quantity quantity, const std::shared_ptr<const HourlyForecast>& forecast, const HourlyBuoy& buoy) {
    const HourlyForecast* previous = cycles.empty() ? nullptr : cycles.back().get();
    const bool is_direction = info(quantity).is_direction();
    cycles.push_back(forecast);
    if (!is_direction) recent.advance(*forecast, previous, buoy);
    const auto slot = [](Time cycle) { return cycle.time_since_epoch() / path_interval; };
    const bool crowded = paths.size() >= paths_from_every_cycle && slot(forecast->cycle) == slot(path_cycles.back());
    const bool has_buoy = is_direction ? buoy.known_to(arrival_hour(*forecast)) > earliest_time : recent.any();
    if (crowded || !has_buoy || forecast->values.empty()) return;
    if (paths.empty() || day_start(forecast->cycle) != day_start(path_cycles.back())) ++path_days;
    const auto first_lead = std::max<std::ptrdiff_t>(0, forecast->lead_of(arrival_hour(*forecast)) + 1);
    paths.push_back({forecast->first_hour(), static_cast<std::size_t>(first_lead)});
    path_cycles.push_back(forecast->cycle);
    is_direction ? table.add_direction_path(*forecast) : table.add_path(ForecastShape(*forecast, previous), recent);
  }

  void take_hours(const HourlyBuoy& buoy, Time until) {
    const Time last = buoy.known_to(until);
    for (std::size_t i = first_open_path; i < paths.size(); ++i) {
      for (std::size_t& index = paths[i].next_index; index < learnt_leads::count; ++index) {
        const Time hour = paths[i].first_hour + 1h * static_cast<int>(learnt_leads::lead_at(index));
        if (hour > last) break;
        table.verify(i, index, buoy.at(hour));
      }
    }
    while (first_open_path < paths.size() && paths[first_open_path].next_index == learnt_leads::count)
      ++first_open_path;
    const auto hours = hours_of(buoy, until);
    buoy_values.assign(hours.begin(), hours.end());
    buoy_start = buoy.first_hour;
    settled = until;
  }
};

ErrorHistory::ErrorHistory(Quantity quantity) : quantity_(quantity) {}
ErrorHistory::ErrorHistory(ErrorHistory&&) noexcept = default;
ErrorHistory& ErrorHistory::operator=(ErrorHistory&&) noexcept = default;
ErrorHistory::~ErrorHistory() = default;

CycleFit ErrorHistory::fit(const Cycles& cycles, const HourlyBuoy& buoy) {
  const HourlyForecast& newest = *cycles.back();
  const Time until = arrival_hour(newest) - unsettled;
  if (!state_ || !state_->leads_to(cycles, buoy, until)) state_ = std::make_unique<State>();
  State& state = *state_;
  while (arrival_hour(*cycles[state.cycles.size()]) <= until)
    state.take_cycle(quantity_, cycles[state.cycles.size()], buoy);
  state.take_hours(buoy, until);

  CycleFit fit{quantity_, cycles.back()};
  std::vector<Time> recent_cycles;
  for (const auto& each : std::span(cycles).last(std::min(cycles.size(), cycles_for_cadence)))
    recent_cycles.push_back(each->cycle);
  fit.ever_forecast =
      std::any_of(cycles.rbegin(), cycles.rend(), [](const auto& each) { return !each->values.empty(); });
  fit.stale_after = stale_time(recent_cycles);
  fit.measured_to = buoy.known_to(arrival_hour(newest));
  const Time last_before = buoy.known_to(newest.first_hour() - 1h);
  const auto covers = [&](const auto& forecast) { return forecast->at(last_before).has_value(); };
  if (const auto found = std::find_if(cycles.rbegin(), cycles.rend(), covers); found != cycles.rend())
    fit.earlier = *found;
  fit.verified_paths = state.table.most_verified();
  if (fit.verified_paths < least_paths || newest.values.empty()) return fit;

  fit.path_cycles = state.path_cycles;
  fit.days_per_path = static_cast<double>(state.path_days) / static_cast<double>(state.paths.size());
  const auto before = [&](std::size_t i) { return i > 0 ? cycles[i - 1].get() : nullptr; };
  if (info(quantity_).is_direction()) {
    fit.leads = state.table.fit_directions();
  } else {
    fit.bias = state.recent.bias();
    RecentErrors recent = state.recent;
    for (std::size_t i = state.cycles.size(); i < cycles.size(); ++i) recent.advance(*cycles[i], before(i), buoy);
    fit.leads = state.table.fit(ForecastShape(newest, before(cycles.size() - 1)), recent);
  }
  while (fit.first_fitted + 1 < fit.leads.size() && fit.leads[fit.first_fitted].residuals.empty()) ++fit.first_fitted;
  return fit;
}

}  // namespace buoyd
