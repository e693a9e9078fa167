#pragma once

#include "app/assessment/topic_result.h"

namespace buoyd {

struct Topic {
  std::string_view name;
  std::string_view title;
  std::string_view options;  ///< Of the command line, beyond those that every topic takes.
  std::string_view method;
  /// Throws MissingInput.
  TopicResult (*assess)(AssessmentInput&);
};

/// In the order of the report.
[[nodiscard]] std::span<const Topic> topics();
/// Throws a UsageError that suggests the nearest name.
[[nodiscard]] const Topic& topic_named(std::string_view name);

/// The topic's result, with its JSON complete.
[[nodiscard]] TopicResult assess(const Topic& topic, AssessmentInput& input);
/// What a page calls one of the topic's charts: `rose-1` for the first.
[[nodiscard]] std::string chart_id(const Topic& topic, std::size_t index);
/// As the command line prints it.
[[nodiscard]] Document topic_document(const Topic& topic, TopicResult result);
/// As the dashboard shows it. A topic that lacks its input says so in `missing`.
[[nodiscard]] Json topic_page_json(const Topic& topic, AssessmentInput& input);

[[nodiscard]] TopicResult assess_climate(AssessmentInput& input);
[[nodiscard]] TopicResult assess_scatter(AssessmentInput& input);
[[nodiscard]] TopicResult assess_rose(AssessmentInput& input);
[[nodiscard]] TopicResult assess_systems(AssessmentInput& input);
[[nodiscard]] TopicResult assess_typicality(AssessmentInput& input);
[[nodiscard]] TopicResult assess_extremes(AssessmentInput& input);
[[nodiscard]] TopicResult assess_contours(AssessmentInput& input);
[[nodiscard]] TopicResult assess_recoverable(AssessmentInput& input);
[[nodiscard]] TopicResult assess_coast(AssessmentInput& input);
[[nodiscard]] TopicResult assess_production(AssessmentInput& input);
[[nodiscard]] TopicResult assess_operations(AssessmentInput& input);
[[nodiscard]] TopicResult assess_small_wec(AssessmentInput& input);
[[nodiscard]] TopicResult assess_windows(AssessmentInput& input);
[[nodiscard]] TopicResult assess_wind(AssessmentInput& input);
[[nodiscard]] TopicResult assess_tide(AssessmentInput& input);
[[nodiscard]] TopicResult assess_clusters(AssessmentInput& input);

}  // namespace buoyd
