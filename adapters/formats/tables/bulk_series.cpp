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
#include "formats/tables/cycle_column.h"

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

Columns read_columns(const TimeTable& table, const CycleColumn& cycles, const BulkOptions& options, Batch& batch) {
  Columns columns;
  for (std::size_t column = 0; column < table.headings().size(); ++column) {
    const Heading& heading = table.headings()[column];
    if (table.is_time_column(column) || is_skipped(heading, options) || cycles.accounts_for(heading)) continue;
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
  const auto written = table.measurement(row, column);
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

/// Turns rows into records and reports.
class BulkRowReader {
 public:
  BulkRowReader(const TimeTable& table, Columns columns) : table_(table), columns_(std::move(columns)) {}

  /// Throws InputError with the bare cause.
  void add_to(Batch& batch, Time time, const CsvRow& row) {
    const std::string station = cell_or_empty(row, station_column_);
    if (first_station_.empty()) first_station_ = station;
    if (!station.empty() && station != first_station_) {
      throw InputError(fmt::format("the station is {}, not {}; give each station a file of its own", excerpt(station),
                                   excerpt(first_station_)));
    }
    Record record;
    Sample report{time, {}};
    for (const auto& [column, meaning] : columns_) {
      const bool of_waves = info(meaning.quantity).origin != Origin::report;
      (of_waves ? record.given : report.values).set(meaning.quantity, read_cell(table_, row, column, meaning));
    }
    const double flag = table_.number(row, qc_column_).value_or(0);
    if (flag == 3 || flag == 4 || flag == 9) record.provider_flag = static_cast<Flag>(static_cast<int>(flag));
    record.time = time;
    record.given_are_estimates = lower(cell_or_empty(row, estimated_column_)) == "true";
    const bool has_waves = record.given.count() > 0;
    if (has_waves) batch.records.push_back(std::move(record));
    if (report.values.count() > 0) {
      add_report(batch.reports, report);
    } else if (!has_waves) {
      ++empty_rows_;
    }
  }

  [[nodiscard]] std::size_t empty_rows() const { return empty_rows_; }

 private:
  const TimeTable& table_;
  Columns columns_;
  std::size_t qc_column_ = column_named(table_, "qc");
  std::size_t estimated_column_ = column_named(table_, "estimated");
  std::size_t station_column_ = column_named(table_, "station");
  std::string first_station_;
  std::size_t empty_rows_ = 0;
};

/// Returns how many records were dropped for repeating a time.
std::size_t put_in_order(Batch& batch) {
  const std::size_t rows = batch.records.size();
  sort_by_time(batch.records);
  sort_by_time(batch.reports);
  return rows - batch.records.size();
}

void start_cycle_at_first_time(Batch& batch) {
  if (batch.records.empty() && batch.reports.empty()) return;
  batch.cycle = batch.records.empty() ? batch.reports.front().time : batch.records.front().time;
  batch.cycle_is_from_table = true;
}

void read_csv(const Input& input, const BatchReceiver& receive) {
  for (Batch& batch : parse_bulk_series(input.text(), input.name, input.options.bulk)) receive(std::move(batch));
}

}  // namespace

std::vector<Batch> parse_bulk_series(std::string_view text, const std::string& source, const BulkOptions& options) {
  const TimeTable table(text, source, options.date_order);
  const CycleColumn cycles(table, options);
  Batch file;
  file.source = source;
  file.from_model = cycles.exists();
  BulkRowReader reader(table, read_columns(table, cycles, options, file));
  if (std::ranges::count(table.headings(), "density_m2_hz", &Heading::name) > 0)
    file.remarks.push_back(source + ": taking the parameters alone; to carry spectra, export as NetCDF");

  std::map<Time, Batch> forecasts;
  const auto batch_of = [&](std::optional<Time> cycle) -> Batch& { return cycle ? forecasts[*cycle] : file; };
  table.read(
      [&](Time time, const CsvRow& row) {
        reader.add_to(cycles.exists() ? batch_of(cycles.required(row, time)) : file, time, row);
      },
      [&](std::string message, const CsvRow& row) { batch_of(cycles.of(row)).problems.bad_row(std::move(message)); });

  std::size_t repeats = put_in_order(file);
  for (auto& [cycle, forecast] : forecasts) repeats += put_in_order(forecast);
  if (repeats > 0)
    file.remarks.push_back(fmt::format("{}: {} rows repeat a time; one row is kept for each", source, repeats));
  if (options.cycle_is_first_time) start_cycle_at_first_time(file);
  if (reader.empty_rows() > 0 && (cycles.exists() || file.cycle))
    file.remarks.push_back(fmt::format("{}: {} rows hold no value", source, reader.empty_rows()));

  std::vector<Batch> batches;
  batches.push_back(std::move(file));
  for (auto& [cycle, forecast] : forecasts) {
    forecast.source = source;
    forecast.report_kind = batches.front().report_kind;
    forecast.cycle = cycle;
    forecast.from_model = forecast.cycle_is_from_table = true;
    batches.push_back(std::move(forecast));
  }
  return batches;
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
