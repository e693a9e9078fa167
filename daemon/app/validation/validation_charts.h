#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/common/chart.h"
#include "app/validation/validation.h"

/// The charts that the dashboard and the report share. The note of each says what period it covers.
namespace buoyd {

struct ValidationChart {
  std::string id;
  Chart chart;
};

/// Every pair, as density or as a point. Nothing if the quantity has no pairs.
[[nodiscard]] std::optional<Chart> pair_scatter_chart(const Validation& result, Quantity quantity);

/// For the models of one station, those of these that have anything to show: each model's scatter, the quantiles, the
/// Taylor diagram, the storms' peaks, and each model's storms by lead.
[[nodiscard]] std::vector<ValidationChart> validation_charts(std::span<const Validation> results, Quantity quantity);

}  // namespace buoyd
