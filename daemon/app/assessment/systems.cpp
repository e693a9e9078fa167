#include "assessment/systems.h"

#include <set>

#include <fmt/format.h>

#include "app/assessment/topics.h"
#include "spectrum/parameters.h"

namespace buoyd {
namespace {

using Bins = std::map<SystemBin, double>;

std::string_view kind_name(SystemKind kind) {
  constexpr std::array names{"wind sea", "short swell", "long swell"};
  return names.at(static_cast<std::size_t>(kind));
}

std::vector<TableCell> with_figures(std::vector<TableCell> row, const SystemFigures& figures, double total_mwh_m) {
  row.emplace_back("energy_mwh_m", "Energy (MWh/m a year)", figures.energy_mwh_m, 1);
  row.emplace_back("energy_percent", "Share (%)", 100 * figures.energy_mwh_m / total_mwh_m, 1);
  row.emplace_back("period_spread", "Period spread", figures.period_spread, 3);
  row.emplace_back("directionality", "Directionality", figures.directionality, 2);
  row.emplace_back("seasonal_variability", "Seasonal variability", figures.seasonal_variability, 2);
  return row;
}

std::optional<double> sector_edge_deg(int sector, int further = 0) {
  return sector < 0 ? std::nullopt
                    : std::optional{(sector + further - (sector + further > system_sectors ? system_sectors : 0)) *
                                    system_sector_deg};
}

void add_dominant(TopicResult& result, const SystemClimate& climate, double total) {
  Table table{"dominant", "Dominant systems", {}};
  for (const DominantSystem& system : climate.dominant()) {
    const std::string_view kind = kind_name(system_kind(system.period_from_s + 1.5));
    const auto start = sector_edge_deg(system.first_sector);
    const auto end = sector_edge_deg(system.first_sector, 3);
    if (table.rows.empty()) {
      result.summary.push_back(fmt::format(
          "The main wave system is {} of {}-{} s{}. It brings {} of the {:.1f} MWh/m that arrive in a year.", kind,
          system.period_from_s, system.period_from_s + 3,
          start ? fmt::format(" from {:g}-{:g} degrees", *start, *end) : "", percent(system.energy_mwh_m / total),
          total));
    }
    add_row(table, {{"kind", "Kind", kind},
                    {"tp_from_s", "Tp from (s)", system.period_from_s, 0},
                    {"tp_to_s", "to", system.period_from_s + 3, 0},
                    {"direction_from_deg", "Direction from (deg)", start, 0},
                    {"direction_to_deg", "to", end, 0},
                    {"energy_mwh_m", "Energy (MWh/m a year)", system.energy_mwh_m, 1},
                    {"energy_percent", "Share (%)", 100 * system.energy_mwh_m / total, 1},
                    {"peak_month", "", system.peak_month + 1},
                    {"peak_month_name", "Strongest in", month_name(static_cast<int>(system.peak_month) + 1)}});
  }
  if (table.rows.empty())
    result.summary.push_back(
        fmt::format("No single wave system dominates the {:.1f} MWh/m that arrive in a year.", total));
  result.add(std::move(table));
}

void add_conditional(TopicResult& result, const SystemClimate& climate, const Bins& bins, double total) {
  Table kinds{
      "kinds", "By kind: wind sea has a peak period up to 7 s, short swell up to 12 s, and long swell above that", {}};
  for (const SystemKind kind : {SystemKind::wind_sea, SystemKind::short_swell, SystemKind::long_swell}) {
    const auto figures = climate.figures([&](const SystemBin& bin) { return system_kind(bin.period_s) == kind; });
    add_row(kinds, with_figures({{"kind", "Kind", kind_name(kind)}}, figures, total));
  }
  const auto all = climate.figures([](const SystemBin& /*bin*/) { return true; });
  add_row(kinds, with_figures({{"kind", "Kind", "all"}}, all, total));

  std::set<int> periods_seen;
  std::set<int> sectors_seen;
  for (const auto& [bin, energy] : bins) {
    periods_seen.insert(bin.period_s);
    if (bin.sector >= 0) sectors_seen.insert(bin.sector);
  }
  Table periods{"periods", "", {}};
  for (const int period : periods_seen) {
    add_row(periods,
            with_figures({{"tp_from_s", "Tp from (s)", period, 0}},
                         climate.figures([&](const SystemBin& bin) { return bin.period_s == period; }), total));
  }
  Table directions{"directions", "", {}};
  for (const int sector : sectors_seen) {
    add_row(directions,
            with_figures({{"direction_from_deg", "Direction from (deg)", sector_edge_deg(sector), 0}},
                         climate.figures([&](const SystemBin& bin) { return bin.sector == sector; }), total));
  }
  Table months{"months", "", {}};
  for (std::size_t month = 0; month < 12; ++month) {
    SystemFigures figures = climate.figures([&](const SystemBin& bin) { return bin.month == month; });
    figures.seasonal_variability.reset();
    if (figures.energy_mwh_m > 0) add_month_row(months, month, with_figures({}, figures, total));
  }
  for (Table* table : {&kinds, &periods, &directions, &months}) result.add(std::move(*table));
}

void add_bins(TopicResult& result, const Bins& bins, double total) {
  Table table{"bins", "", {}};
  std::map<std::pair<int, int>, double> by_month;
  std::map<std::pair<int, int>, double> by_direction;
  for (const auto& [bin, energy] : bins) {
    add_row(table, {{"tp_from_s", "Tp from (s)", bin.period_s, 0},
                    {"direction_from_deg", "Direction from (deg)", sector_edge_deg(bin.sector), 0},
                    {"month", "Month", bin.month + 1},
                    {"energy_mwh_m", "Energy (MWh/m a year)", energy, 4}});
    // Specks of energy at the ends of the grid would stretch the charts' axes.
    if (energy < 1e-5 * total) continue;
    by_month[{static_cast<int>(bin.month), bin.period_s}] += energy;
    if (bin.sector >= 0) by_direction[{bin.sector, bin.period_s}] += energy;
  }
  result.add(std::move(table));
  const auto period = [](int from) { return fmt::format("{}-{}", from, from + 1); };
  result.add(heatmap(
                 "Energy by peak period and month", "MWh/m a year", by_month, {"Month"},
                 [](int month) { return std::string(month_name(month + 1)); }, {"Tp (s)"}, period)
                 .note("At long periods the frequency bands lie over 1 s apart, which leaves some rows empty."));
  if (by_direction.empty())
    return result.notes.push_back(
        "The spectra have no directions, so they are divided into systems by frequency only.");
  result.add(heatmap(
      "Energy by peak period and direction", "MWh/m a year", by_direction, {"Coming from (deg)"},
      [](int sector) { return fmt::format("{:g}", (sector + 0.5) * system_sector_deg); }, {"Tp (s)"}, period));
}

}  // namespace

TopicResult assess_systems(AssessmentInput& input) {
  SystemClimate climate;
  ParameterCalculator calculator;
  const Series visited = input.visit_spectra([&](const SpectralRecord& record) {
    climate.add(record.time, record.hours,
                record.partitions.empty()
                    ? wave_systems(record.spectrum, calculator.band_power(record.spectrum, record.depth_m))
                    : wave_systems(record.partitions, record.depth_m));
  });
  if (climate.empty()) input.lacks("spectra or partitions", import_spectra);
  TopicResult result(input, visited, long_term_years);
  const SystemFigures all = climate.figures([](const SystemBin& /*bin*/) { return true; });
  result.set(with_figures({}, all, all.energy_mwh_m));
  result.json.erase("energy_percent");
  result.notes.emplace_back(
      "The yearly energy comes from the plain mean of the power, which gives each observed hour the same weight.");
  const Bins bins = climate.bins();
  add_bins(result, bins, all.energy_mwh_m);
  add_dominant(result, climate, all.energy_mwh_m);
  add_conditional(result, climate, bins, all.energy_mwh_m);
  return result;
}

}  // namespace buoyd
