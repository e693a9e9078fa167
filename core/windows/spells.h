#pragma once

#include "forecast/corrected_forecast.h"
#include "windows/activity.h"

namespace buoyd {

/// From its start up to, but not including, its end.
struct Spell {
  Time start;
  Time end;

  [[nodiscard]] Duration length() const { return end - start; }
  [[nodiscard]] Duration overlap(const Spell& other) const {
    return std::min(end, other.end) - std::max(start, other.start);
  }
  bool operator==(const Spell&) const = default;
};

/// The value at which a limit is nearest to being broken.
struct Binding {
  Comparison limit;
  double value = 0;
};

/// The forecasts of all the quantities that an activity limits.
class JobForecast {
 public:
  /// Whether work is allowed at a time, weather apart. Null: always.
  using Allowed = std::function<bool(Time)>;

  JobForecast(std::vector<CorrectedForecast> outlooks, const Allowed& allowed, Time not_before);

  /// Spells of any length in which the limits hold. One runs from its first workable hour to an hour after its last,
  /// but no further than the forecast does. A missing value is never workable.
  [[nodiscard]] std::vector<Spell> spells(const Condition& limits) const;

  /// For each limit the worst value in the spell, the tightest first.
  [[nodiscard]] std::vector<Binding> bindings(const Condition& limits, const Spell& spell) const;

  /// Lays each past cycle's path of errors over this forecast, and takes the share of paths that stay inside the
  /// limits throughout. Paths overlap, so with n the days that they span this gives (n share + 1) / (n + 2).
  /// Nothing from under 60 paths, or where the forecast lacks the correction that those paths had.
  [[nodiscard]] std::optional<double> chance(const Condition& limits, const Spell& spell) const;

  [[nodiscard]] const std::vector<CorrectedForecast>& outlooks() const { return outlooks_; }
  /// The last time for which every quantity is forecast.
  [[nodiscard]] Time end() const { return end_; }

 private:
  [[nodiscard]] const CorrectedForecast& corrected_forecast_of(Quantity quantity) const;
  [[nodiscard]] Truth truth_at(const Condition& limits, Time hour) const;
  void add_allowed_parts(const Spell& spell, std::vector<Spell>& spells) const;

  std::vector<CorrectedForecast> outlooks_;
  std::vector<Spell> allowed_;
  Time not_before_;
  Time end_ = latest_time;
};

}  // namespace buoyd
