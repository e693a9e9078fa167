#pragma once

#include <array>

#include "windows/backtest.h"

namespace buoyd {

/// A number of chances, and what became of them.
struct ChanceTally {
  std::size_t count = 0;
  double chances = 0;  ///< Summed.
  std::size_t held = 0;

  void add(double chance, bool did_hold);
  [[nodiscard]] std::optional<double> mean_chance() const;
  [[nodiscard]] std::optional<double> held_share() const;
};

/// What one choice of alpha and `min_chance` would have done.
struct TradeOff {
  double alpha;
  double min_chance;
  std::size_t done = 0;    ///< Starts that it allowed, and that held.
  std::size_t broken = 0;  ///< Those that did not.
  /// From each question to the first start that it allowed, on average. Time that was not scored is not counted.
  std::optional<double> waiting_days{};
};

struct BacktestScores {
  double brier = 0;              ///< The mean squared difference between the chance and the outcome.
  double brier_yes_no = 0;       ///< Had the raw forecast been taken as certain.
  double calibration_error = 0;  ///< The difference between what was stated and what held, over ten bins of chance.
  std::array<ChanceTally, 10> reliability{};
  ChanceTally all{};
  ChanceTally given_90{};
  ChanceTally windows_given_90{};
  /// How many more jobs succeed when chosen by their chance than by the raw forecast with an alpha of 0.8, when both
  /// may break the same number. Nothing if that alpha gets no job done.
  std::optional<double> gain{};
  std::vector<TradeOff> trade_offs{};
};

/// There must be a job.
[[nodiscard]] BacktestScores score_backtest(const Backtest& backtest);

}  // namespace buoyd
