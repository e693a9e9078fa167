#include "formats/tables/cycle_column.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"

namespace buoyd::tables {
namespace {

// Without underscores, so that `RunTime`, `run time` and `run_time` are one name.
constexpr std::string_view cycle_names =
    "cycle cycletime cycledate forecastcycle modelcycle referencetime forecastreferencetime reftime run runtime "
    "rundate "
    "modelrun init inittime initdate initialtime initializationtime initialisationtime issued issuedat issuetime "
    "basetime analysistime";
constexpr std::string_view lead_names =
    "lead leadh leadtime leadtimeh leadhour leadhours step forecasthour forecastperiod fhour fhr";

bool has_name_among(const Heading& heading, std::string_view names) {
  std::string name = replace_all(heading.name, "_", "");
  if (name.ends_with("utc") || name.ends_with("gmt")) name.resize(name.size() - 3);
  return std::ranges::count(words(names), name) > 0;
}

}  // namespace

CycleColumn::CycleColumn(const TimeTable& table, const BulkOptions& options) : table_(table) {
  const auto& headings = table.headings();
  for (std::size_t column = 0; column < headings.size(); ++column) {
    const Heading& heading = headings[column];
    if (!has_name_among(heading, cycle_names) || is_skipped(heading, options) || !table.holds_times(column)) continue;
    if (column_) {
      table.fail_in_header(fmt::format("both {} and {} could be the cycle; leave one out with --skip-column",
                                       excerpt(headings[*column_].written), excerpt(heading.written)));
    }
    column_ = column;
  }
}

bool CycleColumn::accounts_for(const Heading& heading) const {
  return exists() && (has_name_among(heading, cycle_names) || has_name_among(heading, lead_names));
}

std::optional<Time> CycleColumn::of(const CsvRow& row) const {
  return column_ ? table_.time_in(row, *column_) : std::nullopt;
}

Time CycleColumn::required(const CsvRow& row, Time time) const {
  const auto cycle = of(row);
  if (!cycle) {
    throw InputError(fmt::format("the cycle {} is not a time like 2022-06-05 12:00",
                                 excerpt(column_.value() < row.cells.size() ? row.cells[*column_] : "")));
  }
  // Some runs begin a few hours before their cycle.
  if (time < *cycle - 24h || time > *cycle + longest_forecast)
    throw InputError(fmt::format("a forecast from {} cannot hold {}", format_time(*cycle), format_time(time)));
  return *cycle;
}

bool is_skipped(const Heading& heading, const BulkOptions& options) {
  return std::ranges::any_of(options.skipped_columns,
                             [&](const std::string& name) { return parse_heading(name).name == heading.name; });
}

}  // namespace buoyd::tables
