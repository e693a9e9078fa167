#include "config/quality.h"

#include <fmt/format.h>

namespace buoyd {
namespace {

/// Each new row is checked against this much history, so it must stay short.
constexpr Days longest_flat_line{14};

ValueLimits read_value_limits(const TomlSection& section, Quantity quantity, ValueLimits limits) {
  std::vector<std::string> keys;
  if (quantity != Quantity::hm0_m) keys = {"min", "max"};
  keys.emplace_back("flat_suspect");
  // A direction can truly turn by any amount. The height's range and rate are keys of [station.quality] itself.
  if (quantity != Quantity::hm0_m && !info(quantity).is_direction()) keys.emplace_back("max_change_per_h");
  if (limits.fall.max_fall_share < 1) keys.insert(keys.end(), {"max_fall_share", "fall_half_time", "fall_margin"});
  section.allow(keys);

  constexpr double any = 1e9;
  limits.min = section.number("min", -any, any).value_or(limits.min);
  limits.max = section.number("max", -any, any).value_or(limits.max);
  if (limits.min >= limits.max)
    section.fail("min", fmt::format("min = {:g} must be under max = {:g}", limits.min, limits.max));
  limits.flat_suspect = section.duration("flat_suspect", 0s).value_or(limits.flat_suspect);
  if (limits.flat_suspect > longest_flat_line)
    section.fail("flat_suspect", R"(flat_suspect must be at most 14d; "0h" switches the test off)");
  limits.max_change_per_h = section.number("max_change_per_h", 0, any).value_or(limits.max_change_per_h);
  FallLimits& fall = limits.fall;
  fall.max_fall_share = section.number("max_fall_share", 0, 1).value_or(fall.max_fall_share);
  fall.fall_half_time = section.duration("fall_half_time").value_or(fall.fall_half_time);
  fall.fall_margin = section.number("fall_margin", 0, any).value_or(fall.fall_margin);
  return limits;
}

}  // namespace

QualityLimits read_quality(const TomlSection& section) {
  std::vector<std::string> keys{
      "min_hm0_m", "max_hm0_m",      "flat_suspect", "flat_fail",      "max_change_m_per_h", "max_low_frequency_share",
      "gale_m_s",  "min_gale_hm0_m", "storm_hm0_m",  "max_gust_factor"};
  for (const Quantity quantity : quantities_with_limits()) keys.push_back(name_of(quantity));
  section.allow(keys);

  QualityLimits limits;
  limits.min_hm0_m = section.number("min_hm0_m", 0, 100).value_or(limits.min_hm0_m);
  limits.max_hm0_m = section.number("max_hm0_m", limits.min_hm0_m, 100).value_or(limits.max_hm0_m);
  limits.flat_suspect = section.duration("flat_suspect").value_or(limits.flat_suspect);
  limits.flat_fail = section.duration("flat_fail").value_or(limits.flat_fail);
  limits.max_change_m_per_h = section.number("max_change_m_per_h", 0.01, 100).value_or(limits.max_change_m_per_h);
  limits.max_low_frequency_share =
      section.number("max_low_frequency_share", 0, 1).value_or(limits.max_low_frequency_share);
  limits.gale_m_s = section.number("gale_m_s", 5, 200).value_or(limits.gale_m_s);
  limits.min_gale_hm0_m = section.number("min_gale_hm0_m", 0, 100).value_or(limits.min_gale_hm0_m);
  limits.storm_hm0_m = section.number("storm_hm0_m", 0.5, 100).value_or(limits.storm_hm0_m);
  limits.max_gust_factor = section.number("max_gust_factor", 1, 100).value_or(limits.max_gust_factor);
  for (const Quantity quantity : quantities_with_limits()) {
    const auto own = section.table(name_of(quantity));
    if (!own) continue;
    const ValueLimits standard = limits.of(quantity).value();
    const ValueLimits read = read_value_limits(*own, quantity, standard);
    if (read != standard) limits.changed[quantity] = read;
  }
  return limits;
}

}  // namespace buoyd
