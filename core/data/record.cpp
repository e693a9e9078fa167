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
  if (!other.spectrum.empty()) {
    record.given = given_values(record.given, {});
    record.given_are_estimates = record.height_is_h13 = false;
    record.tm01_s.reset();
  }
  add_bulk_values(record, other);
  record.spectrum = std::move(other.spectrum);
  if (other.depth_m) record.depth_m = other.depth_m;
  if (other.provider_flag != Flag::not_evaluated) record.provider_flag = other.provider_flag;
}

void add_bulk_values(Record& record, const Record& newer) {
  using enum Quantity;
  Values arriving = newer.given;
  if (newer.height_is_h13 && record.given[hm0_m] && !record.height_is_h13) arriving.set(hm0_m, std::nullopt);
  if (arriving[hm0_m]) record.height_is_h13 = newer.height_is_h13;
  if (arriving[te_s] && record.given_are_estimates && !newer.given_are_estimates) {
    for (const Quantity estimate : {j_kw_m, eps0}) record.given.set(estimate, std::nullopt);
    record.given_are_estimates = false;
  }
  record.given_are_estimates |= newer.given_are_estimates;
  if (newer.tm01_s) record.tm01_s = newer.tm01_s;
  record.given.overlay(arriving);
}

void restore_given(Record& record, const Values& values, QuantitySet given, QuantitySet estimated) {
  record.given = given_values(values, given);
  record.height_is_h13 = estimated.contains(Quantity::hm0_m);
  record.given_are_estimates = given.contains(Quantity::te_s) && estimated.contains(Quantity::te_s);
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
