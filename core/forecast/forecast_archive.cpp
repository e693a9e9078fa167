#include "forecast/forecast_archive.h"

#include <cmath>

#include "forecast/predictors.h"

namespace buoyd {

void ForecastArchive::set_cycles(Cycles cycles) {
  if (cycles != cycles_) fit_.reset();
  cycles_ = std::move(cycles);
}

void ForecastArchive::set_buoy(const Series& buoy) {
  Series records = believable_records(quantity_, buoy);
  if (fit_) {
    const Period used{earliest_time, arrival_hour(*fit_->forecast)};
    const auto same = [](const Point& a, const Point& b) { return a.time == b.time && a.value == b.value; };
    if (!std::ranges::equal(slice(records, used), slice(records_, used), same)) fit_.reset();
  }
  records_ = std::move(records);
  hourly_buoy_.reset();
}

std::optional<CorrectedForecast> ForecastArchive::at(Time now) {
  if (!fit_ || !fit_in_force_.contains(now)) {
    fit_.reset();
    fit_in_force_ = {};
    Cycles arrived;
    for (const auto& forecast : cycles_) {
      const Time seen = std::max(forecast->arrived, forecast->cycle);
      if (seen > now) {
        fit_in_force_.to = std::min(fit_in_force_.to, seen - 1s);
      } else {
        fit_in_force_.from = std::max(fit_in_force_.from, seen);
        arrived.push_back(forecast);
      }
    }
    if (arrived.empty()) return std::nullopt;
    if (!hourly_buoy_) hourly_buoy_.emplace(quantity_, records_);
    fit_ = std::make_shared<const CycleFit>(history_.fit(arrived, *hourly_buoy_));
  }
  return CorrectedForecast(model_, fit_, records_, now);
}

std::vector<CorrectedPoint> corrected_on_arrival(ForecastArchive& archive, const HourlyForecast& cycle) {
  // One that came days late was never the forecast in force.
  if (cycle.arrived > cycle.cycle + forecast_stale_after) return {};
  const auto forecast = archive.at(cycle.arrived);
  if (!forecast || !forecast->is_corrected() || &forecast->raw() != &cycle) return {};
  auto points = forecast->points();
  std::erase_if(points, [&](const CorrectedPoint& point) { return point.time <= cycle.arrived; });
  return points;
}

std::vector<CorrectionScore> score_correction(ForecastArchive& archive, Period period) {
  std::vector<CorrectionScore> scores;
  for (const auto& cycle : archive.cycles()) {
    if (!period.contains(cycle->arrived)) continue;
    for (const CorrectedPoint& point : corrected_on_arrival(archive, *cycle)) {
      const Point* measured = nearest_to(archive.records(), point.time);
      if (measured == nullptr || measured->time > period.to) continue;
      const auto hours = static_cast<std::size_t>((point.time - floor_hour(cycle->arrived)) / 1h);
      scores.resize(std::max(scores.size(), hours + 1));
      ++scores[hours].pairs;
      scores[hours].raw_squares += std::pow(point.raw - measured->value, 2);
      scores[hours].corrected_squares += std::pow(point.value - measured->value, 2);
    }
  }
  return scores;
}

}  // namespace buoyd
