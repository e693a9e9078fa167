#pragma once

#include "app/validation/matches.h"
#include "app/validation/model_storms.h"
#include "app/validation/no_pairs.h"
#include "validation/classes.h"

namespace buoyd {

constexpr double lowest_storm_height_m = 0.1;
constexpr double highest_storm_height_m = 30;

struct ValidationOptions {
  /// How far the figures by lead reach back from the period's newest cycle; nothing for the whole period. Older
  /// forecasts are thinned by default.
  std::optional<Duration> by_lead_reach = Days{120};
  std::optional<double> storm_height_m{};
};

/// A duration, or `all`. Throws UsageError.
[[nodiscard]] std::optional<Duration> parse_by_lead_reach(std::string_view text);

struct MonthRatio {
  int month = 1;
  double ratio = 0;
};

/// Among the calendar months that have enough pairs.
struct MonthlyRange {
  MonthRatio smallest;
  MonthRatio largest;
};

struct QuantitySkill {
  Quantity quantity{};
  std::vector<Pair> pairs;
  Skill overall;
  SkillIntervals uncertainty;
  Skill in_highest_seas;
  std::vector<Skill> rolling;  ///< For each of the config's windows.
  std::array<Skill, 12> months;
  std::array<Skill, 4> seasons;
  std::optional<MonthlyRange> monthly_range;
  std::vector<QuantilePair> quantiles;       ///< None for a direction.
  std::vector<QuantilePair> tail_quantiles;  ///< Beyond those, up to the largest value.
};

struct LeadSkill {
  LeadBin leads;
  std::map<Quantity, Skill> skills;
};

/// The RMS errors of the raw forecast and of the one in use, out of sample.
struct CorrectionSkill {
  LeadBin after_anchor;
  std::size_t pairs = 0;
  double raw_rmse = 0;
  double corrected_rmse = 0;
  bool in_use = false;
};

struct Validation {
  Station station;
  std::string model;
  LeadBin leads;
  std::size_t pairs = 0;  ///< Of the wave quantity that has most.
  std::optional<Period> paired;
  std::optional<NoPairs> no_pairs;  ///< If no wave quantity has any.
  bool enough = false;              ///< For a verdict.
  bool estimated = false;
  std::optional<double> distance_km;      ///< From the model's point to the buoy.
  std::vector<QuantitySkill> quantities;  ///< Those with pairs.
  std::array<ClassCheck, 3> classes;
  int best_class = 0;  ///< 0 if it meets none.
  BandComparison bands;
  std::optional<Duration> by_lead_reach;
  std::optional<Time> by_lead_from;  ///< Nothing if the model has no forecast.
  std::vector<LeadSkill> by_lead;
  std::optional<Period> by_lead_paired;
  std::optional<ModelStorms> storms;
  std::vector<CorrectionSkill> correction;  ///< Of Hm0.
  Period correction_period;                 ///< The last 90 days, whatever period was asked for.
  std::vector<std::string> warnings;

  [[nodiscard]] const QuantitySkill* of(Quantity quantity) const;
};

[[nodiscard]] Validation validate(const QueryContext& context, const Station& station, const std::string& model,
                                  Period period, LeadBin leads, const ValidationOptions& options = {});

/// A sentence to quote, such as `gfs gives 9% less power than the buoy (164 pairs).`
[[nodiscard]] std::string verdict_of(const QueryContext& context, const Validation& result);

struct StationModel {
  Station station;
  std::string model;
};

/// Each station with each of the models, or with all of its own if none is named. Throws NotFound if that leaves
/// nothing to compare.
[[nodiscard]] std::vector<StationModel> station_models(const QueryContext& context,
                                                       const std::vector<Station>& stations,
                                                       const std::vector<std::string>& models);

/// For each of `station_models`.
[[nodiscard]] std::vector<Validation> validate_all(const QueryContext& context, const std::vector<Station>& stations,
                                                   const std::vector<std::string>& models, Period period, LeadBin leads,
                                                   const ValidationOptions& options = {});

struct RegionalMean {
  std::string region;
  std::string model;
  std::vector<std::string> stations;  ///< A buoy that is stored under two ids counts once.
  std::map<Quantity, double> ratios;
};

/// The mean of the stations' ratios for each region and model, from the results that have enough pairs. Stations
/// without a region count as one, named `all`.
[[nodiscard]] std::vector<RegionalMean> regional_means(const std::vector<Validation>& results);

}  // namespace buoyd
