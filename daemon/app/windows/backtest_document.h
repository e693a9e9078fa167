#pragma once

#include "app/common/document.h"
#include "app/common/query_context.h"

namespace buoyd {

struct BacktestOptions {
  Period period{};
  bool with_rows = true;  ///< Every job, window and message; without them the answer is small enough for a page.
};

struct BacktestAnswer {
  Document document;
  std::string problem;  ///< Why there was nothing to score, or empty.
};

/// Replays the stored cycles through the planner, and scores its chances.
[[nodiscard]] BacktestAnswer backtest_answer(const QueryContext& context, const Station& station,
                                             const Activity& activity, const BacktestOptions& options);

}  // namespace buoyd
