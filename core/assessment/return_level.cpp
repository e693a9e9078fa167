#include "assessment/return_level.h"

#include <algorithm>
#include <cmath>

namespace buoyd {
namespace {

/// Nearer to zero than this, the shape's formulas lose their digits, and their limit takes over.
constexpr double exponential_shape = 1e-7;

}  // namespace

double shaped_tail(double exponential, double shape) {
  return std::abs(shape) < exponential_shape ? exponential : std::expm1(shape * exponential) / shape;
}

double exponential_tail(double shaped, double shape) {
  if (shape * shaped <= -1) return HUGE_VAL;
  return std::abs(shape) < exponential_shape ? shaped : std::log(1 + shape * shaped) / shape;
}

// Steps away until the profile passes the limit, then closes in by false position.
std::optional<double> interval_end(const LikelihoodProfile& profile, double limit, double estimate, double first_step,
                                   double reach) {
  const double furthest = std::abs(reach);
  struct Trial {
    double distance;
    double root;  ///< Of the deviance, which is close to linear in the level.
  };
  Trial inside{0, 0};
  std::optional<Trial> outside;
  double distance = first_step;
  for (int round = 0; round < 60 && distance < furthest; ++round) {
    const double level = estimate + std::copysign(distance, reach);
    const auto loss = profile(level);
    if (!loss) return std::nullopt;
    const double root = std::sqrt(2 * std::max(0.0, *loss));
    if (std::abs(root - limit) < 2e-3) return level;
    (root < limit ? inside : outside.emplace()) = {distance, root};
    if (!outside) {
      distance = std::min(2 * distance, (distance + 1.01 * furthest) / 2);
      continue;
    }
    const double gap = outside->distance - inside.distance;
    if (gap < 1e-5 * furthest) return level;
    distance = inside.distance + gap * std::clamp((limit - inside.root) / (outside->root - inside.root), 0.05, 0.95);
  }
  return std::nullopt;
}

}  // namespace buoyd
