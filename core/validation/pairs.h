#pragma once

#include <array>
#include <string>

#include "base/series.h"
#include "data/quantity.h"

namespace buoyd {

inline constexpr std::array validated_quantities{Quantity::hm0_m,       Quantity::te_s,    Quantity::tp_s,
                                                 Quantity::j_kw_m,      Quantity::eps0,    Quantity::d_theta,
                                                 Quantity::theta_j_deg, Quantity::wind_m_s};

/// The validated quantities of one record, held small because a comparison can take millions.
class ValidatedValues {
 public:
  ValidatedValues() { values_.fill(std::numeric_limits<float>::quiet_NaN()); }
  explicit ValidatedValues(const Values& values);

  [[nodiscard]] std::optional<double> operator[](Quantity quantity) const;

  void set(Quantity quantity, double value);

 private:
  std::array<float, validated_quantities.size()> values_{};
};

/// A model's time with the buoy's nearest usable measurements.
struct MatchedRecord {
  Time time;
  ValidatedValues model;
  ValidatedValues buoy;
  std::optional<Time> cycle{};   ///< A hindcast has none.
  bool model_estimated = false;  ///< The model's Te, J, eps0 and direction come from partitions.
};

/// One quantity of a match.
struct Pair {
  Time time;
  double model = 0;
  double buoy = 0;
};

/// Those in which both sides have the quantity.
[[nodiscard]] std::vector<Pair> pairs_of(std::span<const MatchedRecord> matches, Quantity quantity);

/// A range of lead times, from its start up to but not including its end. Leads are never pooled unless asked.
struct LeadBin {
  Duration from = 0h;
  Duration to = 6h;

  [[nodiscard]] static LeadBin all() { return {-Days{400}, Days{400}}; }
  /// The continuous series of each cycle's first hours. A hindcast, which has no lead, counts as that too.
  [[nodiscard]] bool is_nowcast() const { return from == 0h && to == 6h; }
  [[nodiscard]] bool takes_hindcast() const { return is_nowcast() || from < 0h; }
  /// `0-6h`, `2-3d` or `all`.
  [[nodiscard]] std::string text() const;
};

/// 0-6 h, 6-24 h, and then days up to the sixteenth.
[[nodiscard]] std::vector<LeadBin> standard_lead_bins();

/// `all`, a range such as `6-24h` or `1d-2d`, or one lead, which stands for its standard bin. Throws UsageError.
[[nodiscard]] LeadBin parse_lead_bin(std::string_view text);

}  // namespace buoyd
