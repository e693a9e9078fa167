#include "assessment/coast.h"

#include <fmt/format.h>

#include "app/assessment/topics.h"
#include "assessment/recoverable.h"
#include "base/strings.h"
#include "spectrum/parameters.h"

namespace buoyd {
namespace {

/// A buoy, or a model's point.
struct Place {
  Station station;
  std::string model;
  std::optional<Position> position;
};

/// For each warning, the points that it concerns.
using Warned = std::map<std::string, std::vector<std::string>>;

struct Energy {
  double length_km = 0;
  double available_twh = 0;
  std::array<double, packing_densities_mw_km.size()> recoverable_twh{};
  std::optional<double> flux_twh = 0;

  void add(const Energy& other) {
    length_km += other.length_km;
    available_twh += other.available_twh;
    for (std::size_t i = 0; i < recoverable_twh.size(); ++i) recoverable_twh[i] += other.recoverable_twh[i];
    flux_twh = flux_twh && other.flux_twh ? std::optional{*flux_twh + *other.flux_twh} : std::nullopt;
  }
};

std::vector<Cell> with_energy(std::vector<Cell> row, const Energy& energy, bool in_full) {
  row.emplace_back("length_km", "Length (km)", energy.length_km, 1);
  row.emplace_back("available_twh", "Available", energy.available_twh, 2);
  row.emplace_back("flux_twh", "Flux across", energy.flux_twh, 2);
  for (std::size_t i = 0; i < energy.recoverable_twh.size(); ++i) {
    row.emplace_back(fmt::format("recoverable_{:g}_twh", packing_densities_mw_km[i]),
                     in_full ? fmt::format("{:g} MW/km", packing_densities_mw_km[i]) : "", energy.recoverable_twh[i],
                     2);
  }
  row.emplace_back("capacity_factor_twh", in_full ? "15%" : "", coast_capacity_factor * energy.available_twh, 2);
  return row;
}

AssessmentInput study_of(const AssessmentInput& study, const Station& station, const std::string& model) {
  AssessmentOptions options;
  options.period = study.options.period;
  options.model = model;
  return {study.context, station, options};
}

/// Those that were named; or else the station with the others of its region.
std::vector<Station> stations_of(const AssessmentInput& study) {
  if (!study.options.coast_stations.empty()) return study.options.coast_stations;
  if (study.station.config.region.empty() || study.options.length_km) return {study.station};
  auto stations = known_stations(study.context);
  std::erase_if(stations, [&](const Station& each) { return each.config.region != study.station.config.region; });
  return stations;
}

std::map<std::string, std::vector<Place>> places_by_region(const AssessmentInput& study,
                                                           std::vector<std::string>& notes) {
  std::map<std::string, std::vector<Place>> regions;
  std::vector<Station> counted;
  const auto& models = study.options.coast_models;
  for (const Station& station : stations_of(study)) {
    const std::string twin = study.options.model.empty() ? twin_of(station, counted) : "";
    if (!twin.empty()) notes.push_back(fmt::format("{} and {} are the same buoy; it counts once.", twin, station.id));
    if (!twin.empty() || std::ranges::count(counted, station.id, &Station::id) > 0) continue;
    for (const std::string& model : models.empty() ? std::vector{study.options.model} : models) {
      if (!model.empty() && !store::find_run(study.context.database, {station.key, model}, std::nullopt)) continue;
      AssessmentInput point = study_of(study, station, model);
      if (point.series(Quantity::j_kw_m).empty() || (!point.position() && !study.options.length_km)) {
        notes.push_back(fmt::format("{} is left out, having no {}.", point.subject(),
                                    point.position() ? "wave power" : "position or no wave power"));
        continue;
      }
      regions[station.config.region.empty() ? "all" : station.config.region].push_back(
          {station, model, point.position()});
      counted.push_back(station);
    }
  }
  return regions;
}

std::optional<double> crossing_share(AssessmentInput& study, double normal_deg) {
  const Series& directions = study.series(Quantity::theta_j_deg);
  if (directions.empty()) return std::nullopt;
  Crossing crossing(normal_deg);
  ParameterCalculator calculator;
  study.visit_spectra([&](const SpectralRecord& record) {
    crossing.add_bands(record.spectrum.moments, calculator.band_power(record.spectrum, record.depth_m), record.hours);
  });
  if (crossing.share()) return crossing.share();
  for (const Point& direction : directions) {
    if (const Point* power = nearest_to(study.series(Quantity::j_kw_m), direction.time, 0s))
      crossing.add_ray(direction.value, power->value * in_hours(power->spacing));
  }
  return crossing.share();
}

Energy energy_of(AssessmentInput& study, double mean_kw_m, double length_km, std::optional<double> normal_deg) {
  Energy energy{length_km, coast_energy_twh(mean_kw_m, length_km), {}, std::nullopt};
  for (std::size_t i = 0; i < energy.recoverable_twh.size(); ++i) {
    energy.recoverable_twh[i] =
        energy.available_twh *
        best_recovery(recoveries_of(study.series(Quantity::j_kw_m), packing_densities_mw_km[i])).share;
  }
  if (const auto share = normal_deg ? crossing_share(study, *normal_deg) : std::nullopt)
    energy.flux_twh = *share * energy.available_twh;
  return energy;
}

Energy add_region(const AssessmentInput& study, const std::string& region, const std::vector<Place>& places,
                  Table& table, Warned& warned) {
  std::vector<Position> positions;
  for (const Place& place : places) {
    if (place.position) positions.push_back(*place.position);
  }
  const bool located = positions.size() > 1 && positions.size() == places.size();
  std::vector<Stretch> stretches = located ? stretches_along(positions) : std::vector<Stretch>{};
  for (std::size_t i = stretches.size(); i < places.size(); ++i) stretches.push_back({i, 0, 0});
  Energy total;
  for (const Stretch& stretch : stretches) {
    const Place& place = places[stretch.point];
    AssessmentInput point = study_of(study, place.station, place.model);
    const Series& power = point.series(Quantity::j_kw_m);
    const double mean_kw_m = averaged(power).long_term();
    const Energy energy = energy_of(point, mean_kw_m, study.options.length_km.value_or(stretch.length_km),
                                    located ? std::optional{stretch.normal_deg} : std::nullopt);
    const Coverage coverage = coverage_of(power);
    const std::string name = place.station.id + (place.model.empty() ? "" : " " + place.model);
    add_row(table, with_energy({{"region", "Region", region},
                                {"station", "", place.station.id},
                                {"model", "", place.model},
                                {"point", "Point", name},
                                {"from", "", format_time(coverage.period.from)},
                                {"to", "", format_time(coverage.period.to)},
                                {"years", "Years", coverage.years(), 1},
                                {"depth_m", "Depth (m)", point.depth_m(), 0},
                                {"j_kw_m", "J (kW/m)", mean_kw_m, 1}},
                               energy, false));
    for (const std::string& warning : TopicResult(point, power, long_term_years).warnings)
      warned[warning].push_back(name);
    total.add(energy);
  }
  return total;
}

}  // namespace

TopicResult assess_coast(AssessmentInput& study) {
  std::vector<std::string> notes;
  auto regions = places_by_region(study, notes);
  std::erase_if(regions, [&](const auto& region) {
    const bool alone = region.second.size() < 2 && !study.options.length_km;
    if (alone) notes.push_back(fmt::format("Region {} is left out: one point makes no contour.", region.first));
    return alone;
  });
  if (regions.empty()) {
    throw MissingInput(
        "a coast takes two or more different buoys or model points that have wave power, a position and the same "
        "region in the config; or give the length that each stands for with --length");
  }
  const Place& first = regions.begin()->second.front();
  AssessmentInput leading = study_of(study, first.station, first.model);
  TopicResult finding(leading, leading.series(Quantity::j_kw_m), long_term_years);
  finding.basis = fmt::format("At the first point, {}, {}", first.station.id, finding.basis);
  finding.warnings.clear();
  finding.notes = std::move(notes);
  Table totals{"regions", "By region, in TWh a year: recoverable at each packing density, and 15% as electricity", {}};
  Table points{"points", "By point, in TWh a year", {}};
  Energy all;
  Warned warned;
  std::vector<std::string> names;
  for (const auto& [region, places] : regions) {
    const Energy energy = add_region(study, region, places, points, warned);
    names.push_back(region);
    add_row(totals, with_energy({{"region", "Region", region}, {"points", "Points", places.size()}}, energy, true));
    all.add(energy);
  }
  finding.subject = (names.size() > 1 ? "regions " : "region ") + join(names, ", ");
  for (const auto& [warning, concerned] : warned)
    finding.warnings.push_back(concerned.size() == points.rows.size() ? warning
                                                                      : join(concerned, ", ") + ": " + warning);
  finding.set(with_energy({}, all, true));
  finding.summary.push_back(
      fmt::format("Along {:.0f} km of coast, {:.2f} TWh a year are available, and {:.2f} recoverable at {:g} MW/km.",
                  all.length_km, all.available_twh, all.recoverable_twh[1], packing_densities_mw_km[1]));
  if (!all.flux_twh)
    finding.notes.emplace_back("The flux across the contour takes wave directions and a position at every point.");
  finding.add(Chart("Energy along the contour", category_axis("", points, "point"), axis_from_zero("TWh a year"))
                  .draw("Available", "bar", points, {"point", "available_twh"})
                  .draw("Flux across", "bar", points, {"point", "flux_twh"})
                  .draw("Recoverable at 15 MW/km", "bar", points, {"point", "recoverable_15_twh"}));
  finding.add(std::move(totals));
  finding.add(std::move(points));
  return finding;
}

}  // namespace buoyd
