#include "validation/storm_skill.h"

#include <algorithm>
#include <cmath>

#include "base/statistics.h"

namespace buoyd {
namespace {

std::optional<StormPeak> peak_within(const Series& series, Period window) {
  const auto points = slice(series, window);
  if (points.empty()) return std::nullopt;
  const auto highest = std::ranges::max_element(points, {}, &Point::value);
  return StormPeak{highest->time, highest->value};
}

bool has_gap_within(const Series& series, Period window) {
  Time last = window.from;
  for (const Point& point : slice(series, window)) {
    if (point.time - last > longest_storm_gap) return true;
    last = point.time;
  }
  return window.to - last > longest_storm_gap;
}

ScoredStorm score_storm(const Storm& storm, const Series& buoy, const Series& model, double height_m) {
  using enum StormOutcome;
  const Period window{storm.start - storm_margin, storm.end + storm_margin};
  ScoredStorm scored{{storm.start, storm.end}, false, hit, peak_within(buoy, window), peak_within(model, window)};
  scored.measured = scored.buoy && scored.buoy->height_m > height_m;
  if (has_gap_within(buoy, window)) {
    scored.outcome = buoy_gap;
  } else if (has_gap_within(model, window)) {
    scored.outcome = model_gap;
  } else if (!scored.measured) {
    scored.outcome = false_alarm;
  } else if (scored.model->height_m <= height_m) {
    scored.outcome = miss;
  }
  return scored;
}

Contingency count_times_above(const Series& buoy, const Series& model, double height_m) {
  Contingency counts;
  for (const Point& point : model) {
    const Point* measured = nearest_to(buoy, point.time);
    if (measured == nullptr) continue;
    if (measured->value > height_m) {
      ++(point.value > height_m ? counts.hits : counts.misses);
    } else if (point.value > height_m) {
      ++counts.false_alarms;
    }
  }
  return counts;
}

void add_up_storms(StormSkill& skill) {
  WeightedMean heights;
  WeightedMean times;
  for (const ScoredStorm& storm : skill.storms) {
    if (storm.outcome == StormOutcome::hit) ++skill.by_storm.hits;
    if (storm.outcome == StormOutcome::miss) ++skill.by_storm.misses;
    if (storm.outcome == StormOutcome::false_alarm) ++skill.by_storm.false_alarms;
    if (storm.outcome == StormOutcome::buoy_gap || storm.outcome == StormOutcome::model_gap) ++skill.unscored;
    if (const auto error = storm.height_error_m()) heights.add(*error);
    if (const auto error = storm.time_error_h()) times.add(*error);
  }
  if (heights.weight == 0) return;
  skill.peak_bias_m = heights.mean();
  skill.peak_rmse_m = std::sqrt(heights.squares / heights.weight);
  skill.time_bias_h = times.mean();
  skill.time_rmse_h = std::sqrt(times.squares / times.weight);
}

bool has_both_peaks(const ScoredStorm& storm) {
  return storm.outcome == StormOutcome::hit || storm.outcome == StormOutcome::miss;
}

}  // namespace

std::optional<double> ScoredStorm::height_error_m() const {
  return has_both_peaks(*this) ? std::optional{model->height_m - buoy->height_m} : std::nullopt;
}

std::optional<double> ScoredStorm::time_error_h() const {
  return has_both_peaks(*this) ? std::optional{in_hours(model->time - buoy->time)} : std::nullopt;
}

StormSkill score_storms(const Series& buoy, const Series& model, double height_m) {
  if (buoy.empty() || model.empty()) return {};
  const Period shared{std::max(buoy.front().time, model.front().time), std::min(buoy.back().time, model.back().time)};
  if (shared.from > shared.to) return {};
  const auto is_shared = [&](const Storm& storm) { return storm.start <= shared.to && storm.end >= shared.from; };
  StormSkill skill{shared};
  for (const Storm& storm : storms_in(buoy, height_m)) {
    if (is_shared(storm)) skill.storms.push_back(score_storm(storm, buoy, model, height_m));
  }
  for (const Storm& storm : storms_in(model, height_m)) {
    const ScoredStorm scored = score_storm(storm, buoy, model, height_m);
    if (is_shared(storm) && !scored.measured) skill.storms.push_back(scored);
  }
  std::ranges::sort(skill.storms, {}, [](const ScoredStorm& storm) { return storm.period.from; });
  skill.by_time = count_times_above(buoy, model, height_m);
  add_up_storms(skill);
  return skill;
}

std::optional<double> usual_storm_height_m(const Series& buoy) {
  if (buoy.empty()) return std::nullopt;
  std::vector<double> heights(buoy.size());
  std::ranges::transform(buoy, heights.begin(), &Point::value);
  std::ranges::sort(heights);
  return std::max(1.0, std::round(10 * quantile(heights, 0.95))) / 10;
}

}  // namespace buoyd
