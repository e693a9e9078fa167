#include "windows/job_chances.h"

namespace buoyd {

namespace {

/// Two models' cycles this close saw the same weather.
constexpr Duration same_weather = 3h;
/// Past windows held at the odds that their paths gave them, raised to a power that falls from 1 with their lead.
/// The method is in docs/methods.md.
constexpr double window_power_loss_per_day = 0.027;
constexpr double least_window_power = 0.5;

std::vector<std::ptrdiff_t> partners_among(const std::vector<Time>& own, const std::vector<Time>& wanted) {
  std::vector<std::ptrdiff_t> partners;
  if (own == wanted) return partners;
  for (const Time cycle : wanted) {
    auto found = std::ranges::lower_bound(own, cycle);
    if (found == own.end() || *found != cycle) found = std::ranges::lower_bound(own, cycle - same_weather);
    partners.push_back(found != own.end() && *found <= cycle + same_weather ? found - own.begin() : -1);
  }
  return partners;
}

void add_all(std::vector<std::uint8_t>& marks, const std::vector<std::uint8_t>& more) {
  // Plain pointers, which the compiler can turn into vector instructions.
  std::uint8_t* __restrict to = marks.data();
  const std::uint8_t* __restrict from = more.data();
  for (std::size_t i = 0, count = marks.size(); i < count; ++i) to[i] |= from[i];
}

}  // namespace

JobChances::JobChances(const Activity& activity, std::span<const CorrectedForecast> forecasts, const JobForecast& job,
                       Time now)
    : activity_(activity),
      forecasts_(forecasts),
      tide_starts_(job.tide_starts()),
      first_hour_(floor_hour(now)),
      end_(job.end()) {
  by_hour_.resize(static_cast<std::size_t>(std::max<Duration>(ceil_hour(end_) - first_hour_, 0h) / 1h + 1));
  marks_.assign(activity.steps.size(), std::vector<std::optional<Marks>>(by_hour_.size()));
  for (const CorrectedForecast& forecast : forecasts)
    partners_.push_back(partners_among(forecast.fit().path_cycles, forecasts.front().fit().path_cycles));
}

bool JobChances::add_marks(const Comparison& limit, Time hour, Marks& marks) const {
  const CorrectedForecast& forecast = forecast_of(forecasts_, limit.term.quantity);
  const auto& partners = partners_[static_cast<std::size_t>(&forecast - forecasts_.data())];
  if (partners.empty()) return forecast.mark_paths(limit, hour, marks);
  Marks own(forecast.fit().path_cycles.size());
  if (!forecast.mark_paths(limit, hour, own)) return false;
  for (std::size_t i = 0; i < marks.size(); ++i)
    marks[i] |= partners[i] < 0 ? path_mark::unverified : own[static_cast<std::size_t>(partners[i])];
  return true;
}

const JobChances::Marks& JobChances::marks_at(std::size_t step, Time hour) {
  auto& marks = marks_[step][static_cast<std::size_t>((hour - first_hour_) / 1h)];
  if (marks) return *marks;
  marks.emplace(forecasts_.front().fit().path_cycles.size());
  for (const Comparison& limit : activity_.steps[step].when) {
    if (!marks->empty() && !is_tide(limit.term.quantity) && !add_marks(limit, hour, *marks)) marks->clear();
  }
  return *marks;
}

std::optional<double> JobChances::share_inside(Period starts) {
  if (forecasts_.empty() || starts.to + activity_.duration() > end_) return std::nullopt;
  const CycleFit& fit = forecasts_.front().fit();
  combined_.assign(fit.path_cycles.size(), 0);
  for (std::size_t step = 0; step < activity_.steps.size(); ++step) {
    const StepSpan span = activity_.span_of(step);
    for (Time hour = floor_hour(starts.from + span.begin); hour <= ceil_hour(starts.to + span.end); hour += 1h) {
      const Marks& marks = marks_at(step, hour);
      if (marks.empty()) return std::nullopt;
      add_all(combined_, marks);
    }
  }
  std::uint32_t inside = 0;
  std::uint32_t verified = 0;
  for (const std::uint8_t mark : combined_) {
    inside += mark == 0 ? 1 : 0;
    verified += mark < path_mark::unverified ? 1 : 0;
  }
  if (verified < least_paths) return std::nullopt;
  const Period* tide = run_holding(tide_starts_, starts.from);
  if (tide == nullptr || tide->to < starts.to) return 0;
  return (fit.days_per_path * inside + 1) / (fit.days_per_path * verified + 2);
}

std::optional<double> JobChances::of_start(Time start) {
  const auto index = static_cast<std::size_t>((start - first_hour_) / 1h);
  if (start != floor_hour(start) || index >= by_hour_.size()) return share_inside({start, start});
  if (!by_hour_[index]) by_hour_[index] = share_inside({start, start});
  return *by_hour_[index];
}

std::optional<double> JobChances::of_window(Period starts) {
  const auto share = share_inside(starts);
  if (!share) return std::nullopt;
  const double days_ahead = std::max(0.0, in_hours(starts.from - first_hour_) / 24);
  const double power = std::max(least_window_power, 1 - window_power_loss_per_day * days_ahead);
  const double odds = std::pow(*share / (1 - *share), power);
  // A low chance is not raised, so that a window is never likelier than one of its starts.
  return std::min(*share, odds / (1 + odds));
}

}  // namespace buoyd
