#pragma once

#include <span>
#include <string>

#include "forecast/cycle_fit.h"
#include "rules/condition.h"

namespace buoyd {

/// Of a normal distribution, 80% lies within so many deviations.
constexpr double band_deviations = 1.2816;

struct CorrectedPoint {
  Time time;
  double raw = 0;
  double value = 0;  ///< Corrected if there is enough history, and otherwise raw.
  bool corrected = false;
  std::optional<double> low{};  ///< An 80% band, from past errors at this lead.
  std::optional<double> high{};
};

/// One quantity's forecast in force: the cycle's fit, brought up to the buoy's newest record. It depends on the time
/// only through which records there are, so a buoy that falls silent changes nothing.
class CorrectedForecast {
 public:
  /// `records` are believable_records(). Those after `now` are not seen.
  CorrectedForecast(std::string model, std::shared_ptr<const CycleFit> fit, const Series& records, Time now);

  [[nodiscard]] const std::string& model() const { return model_; }
  [[nodiscard]] const CycleFit& fit() const { return *fit_; }
  [[nodiscard]] Quantity quantity() const { return fit_->quantity; }
  [[nodiscard]] const HourlyForecast& raw() const { return *fit_->forecast; }
  [[nodiscard]] bool is_corrected() const { return !fit_->leads.empty() && !is_direction_; }

  [[nodiscard]] std::vector<CorrectedPoint> points() const;
  /// The value to hold against a limit at a whole hour. If the buoy was silent when the cycle arrived, its last errors
  /// may have died away or may not, and this takes the worse.
  [[nodiscard]] std::optional<double> value_against(const Comparison& limit, Time hour) const;
  /// The forecast with only its lasting bias removed, for judging whether the buoy contradicts it.
  [[nodiscard]] std::optional<double> unbiased_at(Time time) const;
  /// Lays each path over the forecast at a whole hour, and adds its marks. False if there are no paths for that hour.
  bool mark_paths(const Comparison& limit, Time hour, std::span<std::uint8_t> marks) const;

 private:
  [[nodiscard]] std::size_t index_at(Time hour) const;
  [[nodiscard]] float persistence_at(std::size_t index) const;
  [[nodiscard]] double corrected(double raw_value, std::size_t index, float correction) const;

  std::string model_;
  std::shared_ptr<const CycleFit> fit_;
  bool is_direction_;
  std::size_t anchor_index_;  ///< The lead of the newest record, if that came after the fit.
  float anchor_residual_ = 0;
  std::vector<float> persistence_;  ///< How much of a residual at the anchor is left at each lead from there.
};

}  // namespace buoyd
