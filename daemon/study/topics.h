#pragma once

#include "study/finding.h"

namespace buoyd {

struct Topic {
  std::string_view name;
  std::string_view title;
  std::string_view options;  ///< Of the command line, beyond those that every topic takes.
  std::string_view method;
  /// Throws MissingInput.
  Finding (*assess)(Study&);
};

/// In the order of the report.
[[nodiscard]] std::span<const Topic> topics();
/// Throws a UsageError that suggests the nearest name.
[[nodiscard]] const Topic& topic_named(std::string_view name);

/// The topic's finding, with its charts named and its JSON complete.
[[nodiscard]] Finding assess(const Topic& topic, Study& study);
/// As the command line prints it.
[[nodiscard]] Document finding_document(const Topic& topic, Finding finding);
/// As the dashboard shows it. A topic that lacks its input says so in `missing`.
[[nodiscard]] Json topic_page_json(const Topic& topic, Study& study);

[[nodiscard]] Finding assess_climate(Study& study);
[[nodiscard]] Finding assess_scatter(Study& study);
[[nodiscard]] Finding assess_rose(Study& study);
[[nodiscard]] Finding assess_systems(Study& study);
[[nodiscard]] Finding assess_typicality(Study& study);
[[nodiscard]] Finding assess_extremes(Study& study);
[[nodiscard]] Finding assess_contours(Study& study);
[[nodiscard]] Finding assess_recoverable(Study& study);
[[nodiscard]] Finding assess_coast(Study& study);
[[nodiscard]] Finding assess_production(Study& study);
[[nodiscard]] Finding assess_small_wec(Study& study);
[[nodiscard]] Finding assess_windows(Study& study);
[[nodiscard]] Finding assess_wind(Study& study);
[[nodiscard]] Finding assess_tide(Study& study);
[[nodiscard]] Finding assess_clusters(Study& study);

}  // namespace buoyd
