#include "validation/calibration.h"

#include <algorithm>
#include <numeric>

#include "base/minimise.h"
#include "spectrum/partitions.h"

namespace buoyd {
namespace {

/// More would add time and no accuracy.
constexpr std::size_t most_records_a_month = 400;

double mean_error(std::span<const Record* const> records, const ShapeCoefficients& coefficients) {
  const std::size_t stride = (records.size() - 1) / most_records_a_month + 1;
  double sum = 0;
  double count = 0;
  for (std::size_t i = 0; i < records.size(); i += stride, ++count) {
    const Spectrum& full = records[i]->spectrum;
    const double m0 = std::inner_product(full.density.begin(), full.density.end(), full.grid->width_hz.begin(), 0.0);
    const auto rebuilt = density_from_partitions(*full.grid, records[i]->partitions, 4 * std::sqrt(m0), coefficients);
    double squares = 0;
    for (std::size_t band = 0; band < rebuilt.size(); ++band) {
      squares += std::pow((rebuilt[band] - full.density[band]) / full.grid->centre_hz[band], 2);
    }
    sum += std::sqrt(squares / static_cast<double>(rebuilt.size()));
  }
  return sum / count;
}

MonthFit fit_month(int month, std::span<const Record* const> records) {
  MonthFit fit;
  fit.month = month;
  fit.records = records.size();
  for (const Record* record : records) {
    for (const Partition& partition : record->partitions)
      (partition.growing != 0 ? fit.gamma_fitted : fit.kb_fitted) = true;
  }
  const ShapeCoefficients defaults;
  const auto coefficients_at = [&](std::span<const double> at) {
    return ShapeCoefficients{fit.gamma_fitted ? at[0] : defaults.gamma, fit.kb_fitted ? at[1] : defaults.kb};
  };
  // Logarithms, because a simplex that touches a bound sticks to it.
  const auto from_logs = [&](std::span<const double> logs) {
    return coefficients_at(std::array{std::exp(logs[0]), std::exp(logs[1])});
  };
  const auto best = minimise(
      [&](std::span<const double> logs) { return mean_error(records, from_logs(logs)); },
      {{std::log(defaults.gamma), 0, std::log(20), 0.2}, {std::log(defaults.kb), std::log(0.05), std::log(10), 0.2}},
      3e-3);
  fit.error_before = mean_error(records, defaults);
  fit.error_after = best ? best->value : fit.error_before;
  fit.converged = best.has_value();
  if (best) fit.coefficients = from_logs(best->at);
  return fit;
}

}  // namespace

std::vector<MonthFit> calibrate(std::span<const Record> records) {
  std::array<std::vector<const Record*>, 12> by_month;
  for (const Record& record : records) {
    if (!record.spectrum.empty() && !record.partitions.empty()) by_month[month_index(record.time)].push_back(&record);
  }
  std::vector<MonthFit> fits;
  for (std::size_t month = 0; month < by_month.size(); ++month) {
    if (!by_month[month].empty()) fits.push_back(fit_month(static_cast<int>(month) + 1, by_month[month]));
  }
  return fits;
}

}  // namespace buoyd
