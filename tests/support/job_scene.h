#pragma once

#include <map>
#include <set>

#include "support/basics.h"
#include "windows/backtest.h"

namespace buoyd::test {

/// A value for each hour after the scene's start.
using Course = std::function<double(double hour)>;

inline Course steady(double value) {
  return [value](double) { return value; };
}
/// `inside` from one hour up to the other, and `outside` otherwise.
inline Course between(double from, double to, double inside = 1, double outside = 3) {
  return [=](double hour) { return hour >= from && hour < to ? inside : outside; };
}
/// A simulated, seeded wander about 1, whose logarithm has this deviation and forgets itself in so many hours.
Course wander(std::uint64_t seed, double deviation, double memory_h);

/// A buoy, a model and an activity, taken through the planner as the daemon would.
struct JobScene {
  explicit JobScene(const std::string& when = "hm0_m < 1.5", Duration duration = 12h);

  [[nodiscard]] static Time time(double hour) { return at("2024-06-01") + Duration{std::llround(3600 * hour)}; }
  [[nodiscard]] static double hour(Time time) { return in_hours(time - JobScene::time(0)); }

  /// A cycle that arrives five hours late. Give them in order.
  void forecast(double cycle, const Course& values, Quantity quantity = Quantity::hm0_m, int hours = 96);
  /// Records from one hour to the other, both included, in place of any that were there.
  void measure(double from, double to, const Course& values, Quantity quantity = Quantity::hm0_m, double step = 1,
               bool suspect = false);
  /// Simulated cycles and records up to hour 0. The model reads `factor` times the sea, with errors of about 10%.
  void add_history(int cycles, double every_h, const Course& sea, double factor = 1, double record_step = 1,
                   Quantity quantity = Quantity::hm0_m);

  /// Leaves the announced windows as they are.
  [[nodiscard]] Plan plan(double hour);
  /// Announces what is new, and notes it in `told` as, for instance, `opened 24-44`.
  Plan review(double hour);
  void review_hourly(int from, int to);
  [[nodiscard]] Backtest backtest();
  [[nodiscard]] ForecastArchive& archive(Quantity quantity);
  [[nodiscard]] ChosenForecasts chosen(double hour);
  [[nodiscard]] std::vector<Window> standing(double hour) const;

  Activity activity;
  WorkSite site;
  Series tide;
  Observations observations;
  std::vector<Window> announced;
  std::optional<Time> unblocked;
  bool has_had_chances = false;
  std::vector<std::string> told;

 private:
  std::map<Quantity, Cycles> cycles_;
  std::map<Quantity, ForecastArchive> archives_;
  std::set<Quantity> changed_;
};

/// The windows of a plan, as `24-44`.
std::vector<std::string> spans_of(const Plan& plan, const Activity& activity);
const Start& start_at(const Plan& plan, double hour);

}  // namespace buoyd::test
