#pragma once

#include <span>
#include <string>
#include <vector>

#include "app/common/document.h"
#include "app/validation/validation.h"

namespace buoyd {

struct ModelComparison {
  Table table;                       ///< A row for each two models at one station, and each quantity that both pair.
  std::vector<std::string> summary;  ///< Which of each two is closer in Hm0.
};

/// Each two models of a station, on the times that both have. A model is called closer only on enough times, and if
/// the interval of the difference in RMSE leaves out zero.
[[nodiscard]] ModelComparison compare_models(const QueryContext& context, std::span<const Validation> results);

}  // namespace buoyd
