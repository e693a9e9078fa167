#include "data/quantity_set.h"

#include <array>

namespace buoyd {
namespace {

/// Bit i stands for the i-th of these. Files hold the bits, so a new quantity goes at the end.
constexpr auto quantities_by_bit = [] {
  using enum Quantity;
  return std::array{hm0_m,
                    te_s,
                    tp_s,
                    tz_s,
                    j_kw_m,
                    eps0,
                    theta_j_deg,
                    d_theta,
                    output_kw,
                    absorbable_kw,
                    wind_m_s,
                    wind_dir_deg,
                    anemometer_m_s,
                    gust_m_s,
                    reported_hs_m,
                    reported_tp_s,
                    reported_dir_deg,
                    pressure_hpa,
                    air_temp_c,
                    water_temp_c,
                    water_level_m,
                    predicted_level_m,
                    current_m_s,
                    current_dir_deg,
                    drift_m,
                    hm0_spread_m,
                    tp_spread_s,
                    wind_spread_m_s,
                    measured_kw};
}();
static_assert(quantities_by_bit.size() == quantity_count, "add the new quantity at the end of quantities_by_bit");
static_assert(quantities_by_bit.size() < 64, "the bits must fit a positive SQLite integer");

}  // namespace

std::vector<std::string> QuantitySet::names() const {
  std::vector<std::string> found;
  for (const QuantityInfo& quantity : quantities()) {
    if (contains(quantity.id)) found.emplace_back(quantity.name);
  }
  return found;
}

std::int64_t QuantitySet::to_bits() const {
  std::int64_t bits = 0;
  for (std::size_t bit = 0; bit < quantities_by_bit.size(); ++bit) {
    if (contains(quantities_by_bit[bit])) bits |= std::int64_t{1} << bit;
  }
  return bits;
}

QuantitySet QuantitySet::from_bits(std::int64_t bits) {
  QuantitySet set;
  for (std::size_t bit = 0; bit < quantities_by_bit.size() && bits >> bit != 0; ++bit) {
    if ((bits >> bit & 1) != 0) set.insert(quantities_by_bit[bit]);
  }
  return set;
}

}  // namespace buoyd
