#include "app/monitor/charts_json.h"

#include "spectrum/direction.h"

namespace buoyd {
namespace {

constexpr std::size_t polar_directions = 36;
/// The distribution can have peaks narrower than a sector, so each sector sums several directions.
constexpr std::size_t samples_in_sector = 5;

/// Four digits are plenty for a colour, and halve the reply.
template <class Number>
Json numbers(const std::vector<Number>& values) {
  Json list = Json::array();
  for (const double value : values) list.push_back(std::round(value * 1e4) / 1e4);
  return list;
}

Json polar_json(const Spectrum& spectrum) {
  if (spectrum.moments.empty()) return nullptr;
  Json rows = Json::array();
  for (std::size_t band = 0; band < spectrum.density.size(); ++band) {
    std::vector<double> sectors(polar_directions);
    const bool known = spectrum.moments[band].known();
    const auto shares = known ? directional_distribution(spectrum.moments[band], polar_directions * samples_in_sector)
                              : std::vector<double>{};
    for (std::size_t i = 0; i < shares.size(); ++i) {
      sectors[(i + samples_in_sector / 2) / samples_in_sector % polar_directions] +=
          shares[i] * spectrum.density[band] * polar_directions / 360;
    }
    rows.push_back(numbers(sectors));
  }
  return {{"frequency_hz", numbers(spectrum.grid->centre_hz)},
          {"bandwidth_hz", numbers(spectrum.grid->width_hz)},
          {"density_m2_hz_deg", std::move(rows)}};
}

}  // namespace

Json series_json(Quantity quantity, const ThinnedSeries& series) {
  Json points = Json::array();
  const bool has_extremes = !info(quantity).is_direction();
  Tally all;
  for (const auto& [time, tally] : series.buckets) {
    all.add(tally);
    const bool ranged = has_extremes && tally.count > 0;
    points.push_back({format_time(time), number(mean(quantity, tally)), ranged ? number(tally.min) : Json(),
                      ranged ? number(tally.max) : Json(), tally.suspect});
  }
  return {{"quantity", name_of(quantity)},
          {"step_s", series.step.count()},
          {"points", std::move(points)},
          {"estimated_share", number(estimated_share(all))}};
}

Json spectrogram_json(const Spectrogram& spectrogram) {
  Json columns = Json::array();
  for (const auto& [time, densities] : spectrogram.columns)
    columns.push_back({{"time", format_time(time)}, {"density_m2_hz", numbers(densities)}});
  return {{"step_s", spectrogram.step.count()},
          {"frequency_hz", numbers(spectrogram.frequencies_hz)},
          {"columns", std::move(columns)}};
}

Json spectra_json(const std::vector<TimedSpectrum>& spectra) {
  Json list = Json::array();
  for (const TimedSpectrum& each : spectra) {
    list.push_back({{"source", each.model.empty() ? "buoy" : each.model},
                    {"time", format_time(each.time)},
                    {"estimated", each.estimated},
                    {"frequency_hz", numbers(each.spectrum.grid->centre_hz)},
                    {"density_m2_hz", numbers(each.spectrum.density)}});
  }
  const bool has_buoy = !spectra.empty() && spectra.front().model.empty();
  return {{"spectra", std::move(list)}, {"polar", has_buoy ? polar_json(spectra.front().spectrum) : Json()}};
}

}  // namespace buoyd
