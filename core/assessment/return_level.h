#pragma once

#include <functional>
#include <optional>

/// What the fits to annual maxima and to storm peaks have in common.
namespace buoyd {

struct ReturnLevel {
  double years = 0;
  double value = 0;
  /// The 95% interval by profile likelihood. An end that the data do not bound is missing.
  std::optional<double> low;
  std::optional<double> high;

  /// A heavy tail that is fitted to a few storms can run to any height, so a level over twice anything observed is
  /// not to be believed.
  [[nodiscard]] bool is_credible(double largest_observed) const { return value <= 2 * largest_observed; }
};

/// A record says nothing of a return period more than this many times its own length.
constexpr double longest_period_ratio = 10;

/// A tail's shape is sought between minus and plus this. Below -1 the likelihood has no maximum, and above 1 the
/// distribution has no mean.
constexpr double largest_tail_shape = 1;

/// (exp(shape x) - 1) / shape: where a tail of this shape lies when an exponential one lies at x.
[[nodiscard]] double shaped_tail(double exponential, double shape);
/// The inverse. Infinite past the tail's end.
[[nodiscard]] double exponential_tail(double shaped, double shape);

/// For a level, how much worse the best distribution with that level is than the best of all, as a difference in log
/// likelihood. Nothing if the search fails.
using LikelihoodProfile = std::function<std::optional<double>(double level)>;

/// One end of an interval: the level at which the root of the deviance is `limit`, which is 1.96 for 95% in a large
/// sample. It is sought from `first_step` away from the estimate, as far as `estimate + reach`. The reach is negative
/// for the lower end.
[[nodiscard]] std::optional<double> interval_end(const LikelihoodProfile& profile, double limit, double estimate,
                                                 double first_step, double reach);

}  // namespace buoyd
