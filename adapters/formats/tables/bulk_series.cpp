#include "formats/tables/bulk_series.h"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

#include "base/errors.h"
#include "base/series.h"
#include "base/strings.h"
#include "formats/common/format.h"
#include "formats/tables/column_names.h"

namespace buoyd::tables {
namespace {

using enum Quantity;
using Columns = std::map<std::size_t, ColumnMeaning>;

void keep_one_point(const TimeTable& table, Columns& columns, const std::string& wanted, Batch& batch) {
  std::set<std::string> points;
  for (const auto& [column, meaning] : columns) points.insert(meaning.point);
  points.erase("");
  if (points.empty()) return;
  const std::string chosen = wanted.empty() ? *points.begin() : wanted;
  if (!points.contains(chosen))
    table.fail_in_header(
        fmt::format("no columns for point {}; there are {}", excerpt(chosen), fmt::join(points, ", ")));
  if (wanted.empty() && points.size() > 1) {
    batch.remarks.push_back(fmt::format("{}: has columns for points {}; taking {}, or choose with --point",
                                        batch.source, fmt::join(points, ", "), chosen));
  }
  std::erase_if(columns,
                [&](const auto& entry) { return !entry.second.point.empty() && entry.second.point != chosen; });
}

Columns read_columns(const TimeTable& table, const BulkOptions& options, Batch& batch) {
  Columns columns;
  for (std::size_t column = 0; column < table.headings().size(); ++column) {
    const Heading& heading = table.headings()[column];
    const auto is_this = [&](const std::string& name) { return parse_heading(name).name == heading.name; };
    if (table.is_time_column(column) || std::ranges::any_of(options.skipped_columns, is_this)) continue;
    try {
      if (const auto meaning = meaning_of(heading)) columns.emplace(column, *meaning);
    } catch (const InputError& error) {
      table.fail_in_header(error.what());
    }
  }
  keep_one_point(table, columns, options.point, batch);
  // Beside a current's speed and no waves, a bare "direction" is the current's.
  const auto has = [&](Quantity quantity) {
    return std::ranges::any_of(columns, [&](const auto& entry) { return entry.second.quantity == quantity; });
  };
  const bool currents_only = has(current_m_s) && !has(hm0_m) && !has(current_dir_deg);
  if (has(current_m_s) && has(gust_m_s) && !has(anemometer_m_s) && !has(wind_m_s))
    table.fail_in_header("beside a gust, a speed is ambiguous; name its column wind_speed, or skip the gust's");
  std::set<Quantity> seen;
  for (auto& [column, meaning] : columns) {
    if (currents_only && meaning.quantity == reported_dir_deg) meaning = {current_dir_deg, 1, 180, ""};
    if (!seen.insert(meaning.quantity).second) {
      table.fail_in_header(
          fmt::format("two columns hold {}; leave one out with --skip-column", info(meaning.quantity).name));
    }
  }
  if (columns.empty()) table.fail_in_header("no column holds a quantity");
  batch.report_kind = currents_only ? ReportKind::current : ReportKind::partial;
  if (columns.size() == 1 && has(predicted_level_m)) batch.report_kind = ReportKind::tide_prediction;
  return columns;
}

/// The numbers that loggers write for "no value", where they cannot be a measurement.
bool is_marker(double written, const ColumnMeaning& meaning) {
  const auto& unit = info(meaning.quantity).unit;

  if (unit == "kW/m" || unit == "kW" || meaning.scale < 0.1) return false;
  if (written == 9999 || (written >= 999 && written < 1000 && unit != "hPa")) return true;
  return written >= 99 && written < 100 && unit != "deg" && meaning.scale > 0.6;
}

std::optional<double> read_cell(const TimeTable& table, const CsvRow& row, std::size_t column,
                                const ColumnMeaning& meaning) {
  const auto written = table.number(row, column);
  if (!written || is_marker(*written, meaning)) return std::nullopt;
  const QuantityInfo& quantity = info(meaning.quantity);
  const bool may_be_negative = quantity.is_direction() || quantity.unit == "degC" || contains(quantity.name, "level");
  if ((*written < 0 && !may_be_negative) || std::abs(*written) > (quantity.is_direction() ? 360 : 1e9)) {
    throw InputError(fmt::format("{} cannot be {}", quantity.name, *written));
  }
  const double value = *written * meaning.scale + meaning.offset;
  return quantity.is_direction() ? wrap_degrees(value) : value;
}

/// Past the end if there is none.
std::size_t column_named(const TimeTable& table, std::string_view name) {
  const auto& headings = table.headings();
  return static_cast<std::size_t>(std::ranges::find(headings, name, &Heading::name) - headings.begin());
}

std::string cell_or_empty(const CsvRow& row, std::size_t column) {
  return column < row.cells.size() ? row.cells[column] : "";
}

/// An export has a row for each kind of report at one time.
void add_report(std::vector<Sample>& reports, const Sample& report) {
  if (reports.empty() || reports.back().time != report.time) return reports.push_back(report);
  reports.back().values.overlay(report.values);
}

void read_csv(const Input& input, const BatchReceiver& receive) {
  receive(parse_bulk_series(input.text(), input.name, input.options.bulk));
}

}  // namespace

Batch parse_bulk_series(std::string_view text, const std::string& source, const BulkOptions& options) {
  TimeTable table(text, source, options.date_order);
  Batch batch;
  batch.source = source;
  const Columns columns = read_columns(table, options, batch);
  if (std::ranges::count(table.headings(), "density_m2_hz", &Heading::name) > 0)
    batch.remarks.push_back(source + ": taking the parameters alone; to carry spectra, export as NetCDF");
  const std::size_t qc_column = column_named(table, "qc");
  const std::size_t estimated_column = column_named(table, "estimated");
  const std::size_t station_column = column_named(table, "station");
  std::string first_station;

  const auto take = [&](Time time, const CsvRow& row) {
    const std::string station = cell_or_empty(row, station_column);
    if (first_station.empty()) first_station = station;
    if (!station.empty() && station != first_station) {
      throw InputError(fmt::format("the station is {}, not {}; give each station a file of its own", excerpt(station),
                                   excerpt(first_station)));
    }
    Record record;
    Sample report{time, {}};
    for (const auto& [column, meaning] : columns) {
      const bool of_waves = info(meaning.quantity).origin != Origin::report;
      (of_waves ? record.given : report.values).set(meaning.quantity, read_cell(table, row, column, meaning));
    }
    const double flag = table.number(row, qc_column).value_or(0);
    if (flag == 3 || flag == 4 || flag == 9) record.provider_flag = static_cast<Flag>(static_cast<int>(flag));
    record.time = time;
    record.given_are_estimates = lower(cell_or_empty(row, estimated_column)) == "true";
    if (record.given.count() > 0) batch.records.push_back(std::move(record));
    if (report.values.count() > 0) add_report(batch.reports, report);
  };
  table.read(take, [&](std::string message) { batch.problems.bad_row(std::move(message)); });
  const std::size_t rows = batch.records.size();
  sort_by_time(batch.records);
  if (const std::size_t repeats = rows - batch.records.size(); repeats > 0)
    batch.remarks.push_back(fmt::format("{}: {} rows repeat a time; one row is kept for each", source, repeats));
  sort_by_time(batch.reports);
  return batch;
}

}  // namespace buoyd::tables

namespace buoyd {

Format bulk_series_format() {
  return {.name = "CSV with a time column",
          .recognise = &tables::TimeTable::recognise,
          .read = &tables::read_csv,
          .read_together = true};
}

}  // namespace buoyd
