#include "data/quality_limits.h"

#include <algorithm>
#include <array>

namespace buoyd {
namespace {

struct DefaultLimits {
  Quantity quantity;
  ValueLimits limits;
};

// Real tables are rounded and repeat for many hours, so a flat line of one value takes long to tell.
// docs/quality.md says where the rates come from.
// clang-format off
constexpr std::array default_limits{
  //                                          min   max   flat  change  fall
  DefaultLimits{Quantity::hm0_m,             {0,    25,   18h,  2,      {0.4, 12h, 0.1}}},
  DefaultLimits{Quantity::te_s,              {0.5,  60,   48h,  8}},
  DefaultLimits{Quantity::tp_s,              {0.5,  60,   48h,  20}},
  DefaultLimits{Quantity::tz_s,              {0.5,  60,   48h,  8}},
  DefaultLimits{Quantity::j_kw_m,            {0,    2e4,  18h,  1000,   {0.75, 6h, 1}}},
  DefaultLimits{Quantity::eps0,              {0,    10,   48h,  1}},
  DefaultLimits{Quantity::theta_j_deg,       {0,    360,  48h,  0}},
  DefaultLimits{Quantity::d_theta,           {0,    1.1,  48h,  0}},
  DefaultLimits{Quantity::wind_m_s,          {0,    120,  6h,   15,     {0.3, 3h, 4.5}}},
  DefaultLimits{Quantity::wind_dir_deg,      {0,    360,  24h,  0}},
  DefaultLimits{Quantity::gust_m_s,          {0,    150,  6h,   20,     {0.3, 3h, 5}}},
  DefaultLimits{Quantity::reported_dir_deg,  {0,    360,  48h,  0}},
  DefaultLimits{Quantity::pressure_hpa,      {800,  1100, 12h,  15}},
  DefaultLimits{Quantity::air_temp_c,        {-80,  70,   24h,  12}},
  DefaultLimits{Quantity::water_temp_c,      {-10,  50,   48h,  8}},
  DefaultLimits{Quantity::water_level_m,     {-50,  500,  6h,   4}},
  DefaultLimits{Quantity::predicted_level_m, {-50,  500,  0h,   0}},
  DefaultLimits{Quantity::current_m_s,       {0,    12,   6h,   3,      {0.3, 1h, 0.8}}},
  DefaultLimits{Quantity::current_dir_deg,   {0,    360,  24h,  0}},
  DefaultLimits{Quantity::drift_m,           {0,    2.1e7, 48h, 2e4}},
  DefaultLimits{Quantity::measured_kw,       {-5e3, 5e4,  12h,  0}},
};
// clang-format on

}  // namespace

std::optional<ValueLimits> QualityLimits::of(Quantity quantity) const {
  const Quantity owner = limits_owner(quantity);
  const auto* standard = std::ranges::find(default_limits, owner, &DefaultLimits::quantity);
  if (standard == default_limits.end()) return std::nullopt;
  const auto own = changed.find(owner);
  ValueLimits limits = own == changed.end() ? standard->limits : own->second;
  if (owner == Quantity::hm0_m) {
    limits.max = max_hm0_m;
    limits.max_change_per_h = max_change_m_per_h;
  }
  return limits;
}

Duration QualityLimits::memory() const {
  Duration longest = std::max(flat_suspect, flat_fail) + longest_gap_in_flat_spectra;
  for (const DefaultLimits& standard : default_limits) {
    const ValueLimits limits = of(standard.quantity).value();
    // A repeated value keeps the doubt about the fall that led to it.
    const Duration before_run =
        limits.fall.max_fall_share < 1 ? fall_memory + storm_memory : longest_gap_in_flat_values + 1h;
    longest = std::max(longest, std::max(limits.flat_suspect, 2 * flat_suspect) + before_run);
  }
  return longest;
}

std::vector<Quantity> quantities_with_limits() {
  std::vector<Quantity> limited(default_limits.size());
  std::ranges::transform(default_limits, limited.begin(), &DefaultLimits::quantity);
  return limited;
}

Quantity limits_owner(Quantity quantity) {
  if (quantity == Quantity::reported_hs_m) return Quantity::hm0_m;
  return quantity == Quantity::reported_tp_s ? Quantity::tp_s : quantity;
}

}  // namespace buoyd
