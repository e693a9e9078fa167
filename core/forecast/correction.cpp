#include "forecast/correction.h"

#include <algorithm>

#include "base/statistics.h"

namespace buoyd {
namespace {

constexpr double least_cycles_scored = 10;
constexpr double least_for_spread = 20;
/// A win smaller than this is as likely luck.
constexpr double required_gain = 0.03;

struct Cycle {
  const HourlyForecast* track;
  std::optional<Anchor> anchor;
  Time origin;
};

/// One cycle at one lead.
struct Trial {
  Time arrived;
  Time known;  ///< When the buoy had verified it.
  std::optional<double> anchor_error;
  double error;
  std::optional<double> corrected_error;  ///< Out of sample; nothing if there was no fit yet.
};

/// The fit and score for one lead, over the trials that are known and recent.
class Learner {
 public:
  void add(const Trial& trial) { trials_.push_back(trial); }

  LeadFit fit_at(Time time) {
    for (; known_ < trials_.size() && trials_[known_].known <= time; ++known_) count(trials_[known_], 1);
    for (; forgotten_ < known_ && trials_[forgotten_].arrived < time - correction_memory; ++forgotten_)
      count(trials_[forgotten_], -1);
    LeadFit fit;
    if (!has_fit()) return fit;
    fit.constant = line_.intercept();
    fit.persistence = line_.slope();
    fit.in_use = scored_ >= least_cycles_scored && corrected_squares_ < (1 - required_gain) * raw_squares_;
    return fit;
  }

  [[nodiscard]] bool has_fit() const { return line_.n >= least_cycles_to_fit; }

 private:
  void count(const Trial& trial, double weight) {
    if (trial.anchor_error) line_.add(*trial.anchor_error, trial.error, weight);
    if (!trial.corrected_error) return;
    scored_ += weight;
    raw_squares_ += weight * trial.error * trial.error;
    corrected_squares_ += weight * *trial.corrected_error * *trial.corrected_error;
  }

  std::vector<Trial> trials_;
  std::size_t known_ = 0;
  std::size_t forgotten_ = 0;
  Regression line_;
  double scored_ = 0;
  double raw_squares_ = 0;
  double corrected_squares_ = 0;
};

/// The buoy at each hour that it has verified for good by `now`.
HourlyForecast observed_track(const Series& buoy, const ErrorScale& scale, Time first, Time now) {
  HourlyForecast observed{nearest_hour(first), {}, {}};
  for (Time hour = observed.cycle; hour + pairing_tolerance <= now; hour += 1h) {
    const Point* point = nearest_to(buoy, hour);
    observed.scaled.push_back(static_cast<float>(point == nullptr ? std::nan("") : scale.from(point->value)));
  }
  return observed;
}

LeadFit learn_lead(std::size_t lead, std::span<const Cycle> cycles, const HourlyForecast& observed,
                   const ErrorScale& scale, Time now, std::vector<ErrorPath>& paths) {
  Learner learner;
  LeadFit score;
  WeightedMean in_use_errors;
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    const Cycle& cycle = cycles[i];
    const Time hour = cycle.origin + static_cast<int>(lead) * 1h;
    const auto forecast = cycle.track->at(hour);
    const auto measured = observed.at(hour);
    if (!forecast || !measured || hour <= cycle.track->arrived) continue;

    const LeadFit fit = learner.fit_at(cycle.track->arrived);
    Trial trial{cycle.track->arrived, hour + pairing_tolerance, {}, scale.error(*measured, *forecast), {}};
    if (cycle.anchor && !scale.is_direction()) trial.anchor_error = cycle.anchor->error;
    if (trial.anchor_error && learner.has_fit())
      trial.corrected_error = trial.error - fit.constant - fit.persistence * *trial.anchor_error;
    learner.add(trial);

    const double in_use_error = trial.error - (trial.anchor_error ? fit.adjustment(*trial.anchor_error) : 0);
    paths[i].errors[lead] = static_cast<float>(in_use_error);
    if (trial.arrived < now - correction_memory) continue;
    in_use_errors.add(in_use_error);
    if (!trial.corrected_error) continue;
    const double truth = scale.back(*measured);
    ++score.scored;
    score.raw_squares += std::pow(scale.back(*forecast) - truth, 2);
    score.in_use_squares += std::pow(scale.back(*measured - in_use_error) - truth, 2);
  }
  const LeadFit fit = learner.fit_at(now);
  const bool has_spread = in_use_errors.weight >= least_for_spread;
  return {fit.constant,
          fit.persistence,
          fit.in_use,
          score.scored,
          score.raw_squares,
          score.in_use_squares,
          has_spread ? std::optional{std::sqrt(in_use_errors.squares / in_use_errors.weight)} : std::nullopt};
}

}  // namespace

std::optional<Anchor> anchor_of(const HourlyForecast& track, const Series& buoy, const ErrorScale& scale, Time time) {
  const auto seen = slice(buoy, {track.cycle - pairing_tolerance, time});
  for (auto point = seen.rbegin(); point != seen.rend(); ++point) {
    const auto forecast = track.at(point->time);
    if (forecast && !point->suspect)
      return Anchor{nearest_hour(point->time), scale.error(scale.from(point->value), *forecast)};
  }
  return std::nullopt;
}

Time origin_of(const HourlyForecast& track, const Series& buoy, const ErrorScale& scale) {
  const auto anchor = anchor_of(track, buoy, scale, track.arrived);
  return anchor ? anchor->hour : Time{std::chrono::floor<std::chrono::hours>(track.arrived)};
}

ErrorHistory learn_errors(Quantity quantity, std::vector<const HourlyForecast*> tracks, const Series& buoy, Time now) {
  std::erase_if(tracks, [now](const HourlyForecast* track) { return track->arrived > now; });
  if (tracks.empty()) return {};
  std::ranges::stable_sort(tracks, {}, &HourlyForecast::arrived);
  const ErrorScale scale(quantity);
  ErrorHistory record;
  std::vector<Cycle> cycles;
  Time first = now;
  for (const HourlyForecast* track : tracks) {
    cycles.push_back({track, anchor_of(*track, buoy, scale, track->arrived), origin_of(*track, buoy, scale)});
    record.paths.push_back(
        {track->cycle, std::vector<float>(track->scaled.size(), std::numeric_limits<float>::quiet_NaN())});
    record.leads.resize(std::max(record.leads.size(), track->scaled.size()));
    first = std::min(first, track->cycle);
  }
  const HourlyForecast observed = observed_track(buoy, scale, first, now);
  for (std::size_t lead = 0; lead < record.leads.size(); ++lead)
    record.leads[lead] = learn_lead(lead, cycles, observed, scale, now, record.paths);
  std::ranges::sort(record.paths, {}, &ErrorPath::cycle);
  return record;
}

}  // namespace buoyd
