#pragma once

#include <functional>

#include "store/stations.h"
#include "validation/pairs.h"

namespace buoyd::store {

/// One cycle of a model at a station, or the model's whole hindcast.
struct Run {
  std::int64_t key = 0;
  std::optional<Time> cycle;
  Time arrived;
  std::int64_t revision = 0;  ///< Rises whenever its points change.
  Site site;
  bool thinned = false;
};

/// Which model at which station.
struct ModelKey {
  StationKey station;
  std::string name;
};

[[nodiscard]] std::vector<std::string> model_names(Database& database, StationKey station);
[[nodiscard]] std::optional<Run> find_run(Database& database, const ModelKey& model, std::optional<Time> cycle);
/// Forecasts whose cycle lies in the period, oldest first.
[[nodiscard]] std::vector<Run> load_runs(Database& database, const ModelKey& model, Period cycles);
/// The newest cycle that had arrived by `now`.
[[nodiscard]] std::optional<Run> newest_run(Database& database, const ModelKey& model, Time now);
/// Inserts or updates, and sets the key.
void save_run(Database& database, const ModelKey& model, Run& run);

struct ForecastPoint : Sample {
  std::optional<Time> cycle;
  bool estimated = false;  ///< Te, J and eps0 come from partitions, not from a spectrum.
  QuantitySet by_ratio{};  ///< What is estimated from the bulk values of a point that has nothing else.
};

void save_points(Database& database, const Run& run, std::span<const Record> records,
                 std::span<const SeaState> derived);

/// Visits the points in the period and lead bin, by cycle and then by time; the hindcast first.
void visit_points(Database& database, const ModelKey& model, Period period, LeadBin leads,
                  const std::function<void(const ForecastPoint&)>& visit);

/// A run's values of one quantity, without spacings. Those estimated by a ratio are marked.
[[nodiscard]] Series load_run_values(Database& database, const Run& run, Quantity quantity);
[[nodiscard]] bool is_estimated(Database& database, const Run& run);

/// Whether any point of the run, or of any model at the station, has a value that is estimated from its bulk values.
[[nodiscard]] bool has_estimates(Database& database, const Run& run);
[[nodiscard]] bool has_model_estimates(Database& database, StationKey station);

/// A run's points as their source gave them, each with its stored values.
using ForecastVisitor = std::function<void(const Record&, const ForecastPoint&)>;
void visit_run(Database& database, const Run& run, Period period, const ForecastVisitor& visit,
               std::int64_t limit = -1);

/// Only the full spectra.
void visit_run_spectra(Database& database, const Run& run, Period period, const SpectrumVisitor& visit);

/// Cuts forecasts with a cycle before `before` down to their first six hours and every sixth hour after, and drops the
/// spectra beyond those first hours.
void thin_forecasts(Database& database, const ModelKey& model, Time before);

[[nodiscard]] Calibration load_calibration(Database& database, const ModelKey& model);
void save_calibration(Database& database, const ModelKey& model, int month, const ShapeCoefficients& coefficients);

}  // namespace buoyd::store
