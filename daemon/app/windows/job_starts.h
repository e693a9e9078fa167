#pragma once

#include "app/windows/job_question.h"
#include "app/windows/plan.h"

namespace buoyd {

/// One of the planner's starts, as a traffic light.
struct RatedStart : Start {
  /// From best to worst.
  enum class Rating : std::uint8_t {
    go,
    doubtful,   ///< Workable, but its chance is low or unknown, or it is due and the buoy cannot confirm it.
    near_miss,  ///< Only alpha's safety margin rules it out.
    no,
    unknown,  ///< The forecast does not cover the job.
  };

  Rating rating = Rating::unknown;
  bool asked = false;    ///< It lies in the question's period.
  std::string cause{};   ///< In a word or two, why it is not `go`;
  std::string reason{};  ///< and in a sentence.
};

[[nodiscard]] std::string_view name_of(RatedStart::Rating rating);

struct RatedPlan {
  StationPlan plan{};
  std::vector<RatedStart> starts{};  ///< All of the plan's.
};

[[nodiscard]] RatedPlan rate_starts(const QueryContext& context, const Station& station, const JobQuestion& question);

/// Among those asked about: the best rating, then the highest chance, then the earliest. Null if there is none.
[[nodiscard]] const RatedStart* best_start_of(const RatedPlan& rated);

/// `Hm0`, `Wind`, `Tide`.
[[nodiscard]] std::string short_label_of(const Comparison& limit);
/// `< 1.5 m`, `< 20 kn`.
[[nodiscard]] std::string describe_bound(const Comparison& limit);

}  // namespace buoyd
