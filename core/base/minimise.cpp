#include "base/minimise.h"

#include <algorithm>
#include <cmath>
#include <memory>

#include <nlopt.h>

namespace buoyd {

std::optional<Minimum> minimise(const std::function<double(std::span<const double>)>& objective,
                                const std::vector<BoundedVariable>& variables, double tolerance) {
  const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> search(
      nlopt_create(NLOPT_LN_NELDERMEAD, static_cast<unsigned>(variables.size())), &nlopt_destroy);
  Minimum best{{}, 0};
  std::vector<double> steps;
  std::vector<double> tolerances;
  for (const BoundedVariable& variable : variables) {
    nlopt_set_lower_bound(search.get(), static_cast<int>(steps.size()), variable.lowest);
    nlopt_set_upper_bound(search.get(), static_cast<int>(steps.size()), variable.highest);
    best.at.push_back(std::clamp(variable.start, variable.lowest, variable.highest));
    steps.push_back(variable.step);
    tolerances.push_back(variable.step * tolerance);
  }
  auto function = objective;
  const auto evaluate = [](unsigned count, const double* at, double* /*gradient*/, void* data) {
    const double value = (*static_cast<decltype(function)*>(data))({at, count});
    return std::isnan(value) ? HUGE_VAL : value;
  };
  nlopt_set_min_objective(search.get(), evaluate, &function);
  nlopt_set_initial_step(search.get(), steps.data());
  nlopt_set_xtol_abs(search.get(), tolerances.data());
  nlopt_set_maxeval(search.get(), 5000);
  for (int round = 0; round < 2; ++round) {
    const nlopt_result result = nlopt_optimize(search.get(), best.at.data(), &best.value);
    if (result < 0 || result == NLOPT_MAXEVAL_REACHED || !std::isfinite(best.value)) return std::nullopt;
  }
  return best;
}

}  // namespace buoyd
