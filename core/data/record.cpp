#include "data/record.h"

namespace buoyd {

void combine(Record& record, Record other) {
  if (!other.partitions.empty()) record.partitions = std::move(other.partitions);
  const bool outranked = other.spectrum.empty() && !record.spectrum.empty();
  if (outranked) {
    other.given = given_values(other.given, 0);
    other.given.overlay(record.given);
    record.given = other.given;
    return;
  }
  if (!other.spectrum.empty()) record.given = given_values(record.given, 0);
  record.given_are_estimates |= other.given_are_estimates;
  record.given.overlay(other.given);
  record.spectrum = std::move(other.spectrum);
  if (other.depth_m) record.depth_m = other.depth_m;
  if (other.provider_flag != Flag::not_evaluated) record.provider_flag = other.provider_flag;
}

std::uint8_t given_mask(const Values& given) {
  std::uint8_t mask = 0;
  for (std::size_t i = 0; i < wave_parameters.size(); ++i) {
    if (given[wave_parameters[i]]) mask |= 1U << i;
  }
  return mask;
}

Values given_values(Values values, std::uint8_t mask) {
  for (std::size_t i = 0; i < wave_parameters.size(); ++i) {
    if ((mask >> i & 1U) == 0) values.set(wave_parameters[i], std::nullopt);
  }
  values.set(Quantity::output_kw, std::nullopt);
  values.set(Quantity::absorbable_kw, std::nullopt);
  return values;
}

}  // namespace buoyd
