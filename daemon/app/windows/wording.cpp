#include "app/windows/wording.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/strings.h"

namespace buoyd {

std::string describe_binding(const Binding& binding) {
  const Comparison& limit = binding.limit;
  const auto label = info(limit.term.quantity).label;
  const std::string value = describe_value(limit.term.quantity, binding.value);
  if (limit.op == Comparison::Operator::in_sector)
    return fmt::format("{} as far as {} in a sector of {:g} to {:g}", label, value, limit.limit, limit.sector_end);
  return fmt::format("{} {} {} against a limit of {:g}", label, limit.is_upper_limit() ? "up to" : "down to", value,
                     limit.limit);
}

std::string describe_chance(std::optional<double> chance, const Activity& activity) {
  if (chance) return fmt::format("Chance {:.0f}%.", 100 * *chance);
  return fmt::format("No chance can be given yet; alpha is {:g}.", activity.alpha);
}

bool is_corrected(const JobForecast& job_forecast) {
  return std::ranges::any_of(job_forecast.outlooks(), [](const CorrectedForecast& outlook) {
    return std::ranges::any_of(outlook.points, &CorrectedPoint::corrected);
  });
}

std::string describe_source(const JobForecast& job_forecast) {
  std::vector<std::string> runs;
  for (const CorrectedForecast& outlook : job_forecast.outlooks()) {
    const std::string run =
        outlook.exact ? "tide predictions" : fmt::format("{} {:02}Z", outlook.model, to_civil(outlook.cycle).hour);
    if (std::ranges::find(runs, run) == runs.end()) runs.push_back(run);
  }
  return join(runs, " and ") + (is_corrected(job_forecast) ? ", corrected by the buoy" : ", uncorrected");
}

std::string describe_spell(const Spell& spell, const Zone& zone) {
  return fmt::format("{} ({:g} h)", zone.describe(spell.start, spell.end),
                     std::floor(10 * in_hours(spell.length())) / 10);
}

}  // namespace buoyd
