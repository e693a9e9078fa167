#include "data/record.h"

namespace buoyd {

void combine(Record& record, Record other) {
  if (!other.partitions.empty()) record.partitions = std::move(other.partitions);
  const bool outranked = other.spectrum.empty() && !record.spectrum.empty();
  if (outranked) {
    other.given = given_values(other.given, {});
    other.given.overlay(record.given);
    record.given = other.given;
    return;
  }
  if (!other.spectrum.empty()) record.given = given_values(record.given, {});
  record.given_are_estimates |= other.given_are_estimates;
  record.given.overlay(other.given);
  record.spectrum = std::move(other.spectrum);
  if (other.depth_m) record.depth_m = other.depth_m;
  if (other.provider_flag != Flag::not_evaluated) record.provider_flag = other.provider_flag;
}

QuantitySet given_quantities(const Values& given) {
  QuantitySet set;
  for (const QuantityInfo& quantity : quantities()) {
    const bool of_device = quantity.id == Quantity::output_kw || quantity.id == Quantity::absorbable_kw;
    if (quantity.origin == Origin::sea_state && !of_device && given[quantity.id]) set.insert(quantity.id);
  }
  return set;
}

Values given_values(Values values, QuantitySet given) {
  for (const QuantityInfo& quantity : quantities()) {
    if (quantity.origin == Origin::sea_state && !given.contains(quantity.id)) values.set(quantity.id, std::nullopt);
  }
  return values;
}

}  // namespace buoyd
