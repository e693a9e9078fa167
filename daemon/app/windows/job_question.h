#pragma once

#include "app/common/query_context.h"

namespace buoyd {

/// Bounds on a job from the form. Its table has a column for each different limit, and must fit one page.
namespace job_bounds {
constexpr std::size_t steps = 10;
constexpr std::size_t limits = 10;
constexpr std::size_t name_bytes = 80;
constexpr Days duration{5};
constexpr Days period{7};
}  // namespace job_bounds

/// The form as it was filled in. The five fields from `step` on have a part for each step, with `|` between.
struct JobFields {
  std::string activity{};  ///< A saved one. Nothing else may then describe the job.
  std::string name{};
  std::string step{};
  std::string when{};
  std::string duration{};
  std::string contingency{};
  std::string daylight{};
  std::string alpha{};
  std::string day{};  ///< A local date.
  std::string last_day{};
};

struct FieldMistake {
  std::string field{};
  std::string message{};
  std::optional<std::size_t> step{};   ///< Counted from 0.
  std::optional<std::size_t> limit{};  ///< Among those of the step.
};

/// All that is wrong in the form, which is at least one thing.
struct JobMistakes : UsageError {
  explicit JobMistakes(std::vector<FieldMistake> all) : UsageError(all.front().message), mistakes(std::move(all)) {}

  std::vector<FieldMistake> mistakes;
};

/// "Can we do this job on Thursday?"
struct JobQuestion {
  Activity activity{};
  bool is_saved = false;
  /// The first and last local date on which it may start. Nothing: any time within the activity's horizon.
  std::optional<Period> days{};
};

/// Without a job of any kind, it asks about the station's first activity. Throws JobMistakes.
[[nodiscard]] JobQuestion read_job_question(const QueryContext& context, const Station& station,
                                            const JobFields& fields);

/// The date on the zone's clocks, as midnight UTC of that date.
[[nodiscard]] inline Time local_date(const Zone& zone, Time time) {
  return day_start(time + zone.offset(time));
}
/// `Thursday 7 Mar`.
[[nodiscard]] std::string describe_date(Time date);

}  // namespace buoyd
