#pragma once

#include <utility>
#include <optional>
#include <string>
#include <vector>

#include "rules/condition.h"

namespace buoyd {

/// Local times of day. If `end` is the earlier, they run through midnight.
struct WorkingHours {
  Duration start;
  Duration end;

  [[nodiscard]] bool contain(Time local_time) const;
};

/// Upper limits on forecast height and wind are multiplied by alpha, to allow for the forecast's error.
struct Alpha {
  /// Each value holds up to its lead, counted from the forecast's cycle. The last holds beyond it too.
  std::vector<std::pair<Duration, double>> by_lead{{0h, 0.8}};

  [[nodiscard]] static Alpha constant(double value) { return {{{0h, value}}}; }
  [[nodiscard]] double at(Duration lead) const;
  /// `0.8`, or `0.8 to 12h, 0.7 after`.
  [[nodiscard]] std::string text() const;
};

struct ActivityStep {
  std::string name;  ///< Empty for the one step of an activity that lists none.
  Condition when;
  Duration duration = 1h;
  Duration contingency{};  ///< More time for which its limits must hold.
  bool daylight = false;
};

/// When a step's limits must hold, counted from the job's start. It may begin as soon as the steps before it are done
/// on time, and end as late as all contingency so far allows.
struct StepSpan {
  Duration begin;
  Duration end;
};

/// A job at sea, and the weather that it needs.
struct Activity {
  std::string name{};
  std::vector<ActivityStep> steps{};  ///< At least one.
  Alpha alpha{};
  std::string model{};  ///< Empty: the station's first, with what that lacks taken from the next.
  std::optional<WorkingHours> hours{};
  double min_chance = 0.8;  ///< Starts with a lower job chance are not announced.
  Duration horizon = 72h;   ///< Nor are those later than this from now. It is DNV-ST-N001's limit for such work.
  Duration min_move = 2h;   ///< A smaller move is not announced, unless it loses a start to a true limit.
  Duration confirm_before = 2h;

  [[nodiscard]] StepSpan span_of(std::size_t step) const;
  /// With all contingency.
  [[nodiscard]] Duration duration() const { return span_of(steps.size() - 1).end; }
  /// Those of every step, each once.
  [[nodiscard]] Condition limits() const;
  [[nodiscard]] bool needs_daylight() const;
};

/// Whether alpha tightens this limit.
[[nodiscard]] bool takes_alpha(const Comparison& limit);
/// The water level is forecast by the tide's predictions, which are taken as exact.
[[nodiscard]] bool is_tide(Quantity quantity);

/// Throws UsageError unless each comparison is of a plain quantity, which a forecast can give.
void check_limits(const Condition& condition);

/// How near a value is to breaking a limit: under 1 is inside, over 1 outside.
[[nodiscard]] double usage_of(const Comparison& limit, double value);

/// A value held against one step's limit.
struct LimitValue {
  std::size_t step = 0;
  Comparison limit{};
  double value = 0;
  Time time{};

  [[nodiscard]] double usage() const { return usage_of(limit, value); }
};

}  // namespace buoyd
