#pragma once

#include <array>
#include <string>

#include "base/series.h"
#include "data/quantity.h"
#include "data/quantity_set.h"

namespace buoyd {

inline constexpr std::array validated_quantities{Quantity::hm0_m,       Quantity::te_s,    Quantity::tp_s,
                                                 Quantity::j_kw_m,      Quantity::eps0,    Quantity::d_theta,
                                                 Quantity::theta_j_deg, Quantity::wind_m_s};

/// The validated quantities of one record, held small because a comparison can take millions.
class ValidatedValues {
 public:
  ValidatedValues() { values_.fill(std::numeric_limits<float>::quiet_NaN()); }
  explicit ValidatedValues(const Values& values, QuantitySet estimated = {});

  [[nodiscard]] std::optional<double> operator[](Quantity quantity) const;

  void set(Quantity quantity, double value);

  /// By a ratio, or as H1/3 for Hm0.
  [[nodiscard]] bool is_estimated(Quantity quantity) const;
  /// Nothing for an estimate.
  [[nodiscard]] std::optional<double> unless_estimated(Quantity quantity) const {
    return is_estimated(quantity) ? std::nullopt : (*this)[quantity];
  }

 private:
  std::array<float, validated_quantities.size()> values_{};
  std::uint32_t estimated_ = 0;  ///< A bit for each of the values.
};

/// A model's time with the buoy's nearest usable measurements.
struct MatchedRecord {
  Time time;
  ValidatedValues model;
  ValidatedValues buoy;
  std::optional<Time> cycle{};   ///< A hindcast has none.
  bool model_estimated = false;  ///< Some of the model's values come from partitions, or from a ratio.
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
