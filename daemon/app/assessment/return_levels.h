#pragma once

#include <functional>
#include <span>

#include "app/assessment/topic_result.h"
#include "assessment/return_level.h"

/// The words, rows and charts that the methods of the extremes topic have in common.
namespace buoyd {

/// One quantity's return levels by one method.
struct QuantityLevels {
  Quantity quantity;
  std::span<const ReturnLevel> levels;
  double observed_years;
  Point largest;               ///< Observed.
  std::string method;          ///< To end a sentence: `by peaks over threshold`.
  std::string largest_remark;  ///< To follow a mention of the largest value, if it was not fitted.
};

[[nodiscard]] bool is_wave_height(Quantity quantity);

/// `years`, as an integer where it is whole.
[[nodiscard]] TableCell return_years_cell(double years);

/// Adds a sentence to the summary, the warnings about the levels, and their rows to the table. Returns the rows.
Json add_levels(TopicResult& result, const QuantityLevels& fitted, Table& table);

/// After the name of the quantity.
void add_warning(TopicResult& result, Quantity quantity, std::string_view text);

/// `1- or 2.5-year`: the periods for which `is_left_out` holds. Empty if there are none.
[[nodiscard]] std::string periods_where(std::span<const double> return_years,
                                        const std::function<bool(double)>& is_left_out);

/// The values that a distribution was fitted to.
struct FittedSample {
  std::string name;
  std::vector<double> values;  ///< Rising.
  double per_year = 1;
};

/// The highest of the sample and the fitted curve against the return period, with the levels' intervals. There
/// must be a level.
[[nodiscard]] Chart level_chart(std::string_view title, const QuantityLevels& fitted, const FittedSample& sample,
                                const std::function<double(double years)>& level_at);

/// The methods. Each adds its sentences, tables and charts to the result, and returns its JSON by quantity.
Json add_annual_maxima(TopicResult& result, AssessmentInput& input, std::span<const Quantity> quantities);
Json add_storm_peaks(TopicResult& result, AssessmentInput& input, std::span<const Quantity> quantities);

}  // namespace buoyd
