#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace buoyd {

struct BoundedVariable {
  double start;
  double lowest;
  double highest;
  double step;  ///< The size of a change that matters.
};

struct Minimum {
  std::vector<double> at;
  double value;
};

/// A local minimum by Nelder and Mead's method (NLopt), restarted once so that a collapsed simplex does not pass for
/// one. The objective may return infinity where it is undefined. Nothing if the search does not converge.
[[nodiscard]] std::optional<Minimum> minimise(const std::function<double(std::span<const double>)>& objective,
                                              const std::vector<BoundedVariable>& variables, double tolerance = 1e-6);

}  // namespace buoyd
