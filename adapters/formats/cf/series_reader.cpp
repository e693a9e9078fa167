#include "formats/cf/series_reader.h"

#include <utility>
#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "base/series.h"
#include "base/strings.h"
#include "formats/cf/flag_variable.h"
#include "formats/tables/flag_columns.h"

namespace buoyd::cf {
namespace {

using enum Quantity;
using tables::worse_flag;

/// Water temperature and current from further down are not those of the surface.
constexpr double surface_layer_m = 5;

struct FlaggedValue {
  double value = std::nan("");
  Flag flag = Flag::not_evaluated;

  [[nodiscard]] bool exists() const { return !std::isnan(value); }
  [[nodiscard]] bool is_usable() const { return exists() && usable(flag); }
};

/// Files hold markers such as -999 and 99.99 that they do not declare.
bool can_be_measured(Quantity quantity, double value) {
  const std::string_view unit = info(quantity).unit;
  if (unit == "deg") return value >= -360 && value <= 540;
  if (unit == "hPa") return value > 800 && value < 1100;
  if (unit == "degC") return value > -80 && value < 70;
  if (unit == "s") return value > 0 && value < 99;
  if (unit == "kW") return true;
  if (unit == "kW/m" || quantity == drift_m) return value >= 0;
  return value < 99 && value >= (quantity == water_level_m || quantity == predicted_level_m ? -90 : 0);
}

/// So that a float's 8.1 is not "over 8.1".
double without_float_noise(double value) {
  return std::round(value * 1e4) / 1e4;
}

/// What the variables say of one row.
struct RowValues {
  std::array<FlaggedValue, quantity_count> quantities{};
  FlaggedValue third_height{};
  FlaggedValue mean_period{};

  FlaggedValue& operator[](Quantity quantity) { return quantities[static_cast<std::size_t>(quantity)]; }

  FlaggedValue& slot_for(const ColumnMeaning& meaning) {
    if (meaning.role == ColumnRole::third_height) return third_height;
    return meaning.role == ColumnRole::mean_period ? mean_period : (*this)[meaning.quantity];
  }
};

void offer(FlaggedValue& slot, FlaggedValue candidate) {
  if (!slot.exists() || (!slot.is_usable() && candidate.is_usable())) slot = candidate;
}

std::optional<Record> record_from(RowValues& row) {
  Record record;
  record.height_is_h13 = !row[hm0_m].exists();
  const FlaggedValue height = record.height_is_h13 ? row.third_height : row[hm0_m];
  if (!height.exists()) return std::nullopt;
  record.provider_flag = height.flag;
  for (const QuantityInfo& quantity : quantities()) {
    const FlaggedValue& each = row[quantity.id];
    if (quantity.origin == Origin::report || !each.is_usable()) continue;
    record.given.set(quantity.id, each.value);
    if (each.flag == Flag::suspect) record.provider_flag = worse_flag(record.provider_flag, each.flag);
  }
  record.given.set(hm0_m, height.value);
  if (row.mean_period.is_usable()) record.tm01_s = row.mean_period.value;
  return record;
}

Values report_from(RowValues& row) {
  Values values;
  for (const QuantityInfo& quantity : quantities()) {
    // A report has no flag, so a suspect value would pass for a good one.
    const FlaggedValue& each = row[quantity.id];
    if (quantity.origin == Origin::report && each.is_usable() && each.flag != Flag::suspect)
      values.set(quantity.id, each.value);
  }
  return values;
}

/// A table may have a row for each sensor at one time.
void merge_by_time(std::vector<Sample>& reports) {
  std::ranges::stable_sort(reports, {}, &Sample::time);
  std::vector<Sample> merged;
  for (const Sample& report : reports) {
    if (merged.empty() || merged.back().time != report.time) merged.push_back(report);
    merged.back().values.overlay(report.values);
  }
  reports = std::move(merged);
}

class SeriesReader {
 public:
  SeriesReader(const PointSeries& series, const VariableMeanings& meanings, const models::PointOptions& options,
               const SpectrumSource& spectra)
      : series_(series), meanings_(meanings), options_(options), spectra_(spectra) {}

  Batch read(Rows rows) {
    Batch batch = series_.empty_batch();
    if (rows.first > 0) batch.remarks.clear();
    auto values = read_values(rows);
    const auto depths = water_depths(rows);
    if (!batch.from_model && !batch.site.depth_m) batch.site.depth_m = depths.front();
    auto spectra = read_spectra(rows, depths);
    const auto time_flags = row_flags(series_.coordinates().time, rows);
    for (std::size_t i = 0; i < rows.count; ++i) {
      if (!series_.includes(rows.first + i)) continue;
      auto record = spectra[i] ? std::move(spectra[i]) : record_from(values[i]);
      if (record) record->depth_m = depths[i];
      const bool is_timed = series_.time(rows.first + i).has_value();
      if (!record && is_timed && (batch.from_model || spectra_.density != nullptr)) ++batch.problems.incomplete_rows;
      if (record && !usable(time_flags[i])) record->provider_flag = Flag::fail;
      add_row(batch, rows.first + i, std::move(record), usable(time_flags[i]) ? report_from(values[i]) : Values{});
    }
    finish(batch);
    return batch;
  }

 private:
  void add_row(Batch& batch, std::size_t row, std::optional<Record> record, const Values& report) const {
    if (!record && report.count() == 0) return;
    const auto time = series_.time(row);
    if (!time) return batch.problems.bad_row(fmt::format("{}: record {} has no valid time", batch.source, row + 1));
    // A model's wind is at 10 m, and belongs with its sea state.
    if (record && batch.from_model) {
      const double speed = report[wind_m_s].value_or(report[anemometer_m_s].value_or(0));
      models::set_wind(*record, speed, report[wind_dir_deg].value_or(std::nan("")));
    } else if (report.count() > 0) {
      batch.reports.push_back({*time, report});
    }
    if (!record) return;
    record->time = *time;
    batch.records.push_back(std::move(*record));
  }

  void finish(Batch& batch) {
    const std::size_t rows = batch.records.size();
    sort_by_time(batch.records);
    merge_by_time(batch.reports);
    if (const std::size_t repeats = rows - batch.records.size(); repeats > 0)
      batch.remarks.push_back(
          fmt::format("{}: {} rows repeat a time; one row is kept for each", batch.source, repeats));
    std::ranges::move(std::exchange(remarks_, {}), std::back_inserter(batch.remarks));
  }

  std::vector<RowValues> read_values(Rows rows) {
    std::vector<RowValues> values(rows.count);
    for (const VariableMeaning& scalar : meanings_.scalars) {
      if (!series_.is_series(*scalar.variable)) continue;
      const auto column = read_column(scalar, rows);
      for (std::size_t i = 0; i < rows.count; ++i)
        offer(values[i].slot_for(scalar.meaning), checked(scalar, column[i]));
    }
    for (const auto& [east, north, direction] : meanings_.vectors) {
      if (!series_.is_series(*east.variable) || !series_.is_series(*north.variable)) continue;
      const auto u = read_column(east, rows);
      const auto v = read_column(north, rows);
      for (std::size_t i = 0; i < rows.count; ++i) {
        const Flag flag = worse_flag(u[i].flag, v[i].flag);
        const FlaggedValue speed = checked(east, {std::hypot(u[i].value, v[i].value), flag});
        offer(values[i][east.meaning.quantity], speed);
        if (speed.value > 0) offer(values[i][direction], {bearing_degrees(-v[i].value, -u[i].value), flag});
      }
    }
    return values;
  }

  FlaggedValue checked(const VariableMeaning& source, FlaggedValue read) {
    if (!read.exists()) return read;
    const Quantity quantity = source.meaning.quantity;
    const double value = source.meaning.role == ColumnRole::peak_frequency ? 1 / read.value : read.value;
    if (can_be_measured(quantity, value))
      return {without_float_noise(info(quantity).is_direction() ? wrap_degrees(value) : value), read.flag};
    remark_once(*source.variable, fmt::format("{} has the impossible value {:g}; such values are left out",
                                              one_line(source.variable->name), read.value));
    return {};
  }

  void remark_once(const Variable& about, const std::string& remark) {
    if (remarked_.insert(&about).second) remarks_.push_back(series_.dataset().source() + ": " + remark);
  }

  /// In our unit. Each row's value is that of the level nearest the surface that has a good one.
  [[nodiscard]] std::vector<FlaggedValue> read_column(const VariableMeaning& source, Rows rows) const {
    const Block block = series_.read(*source.variable, rows);
    const auto flags = flags_for(*source.variable, rows, block.per_row);
    const auto depths = sensor_depths(rows, block.per_row);
    const Quantity quantity = source.meaning.quantity;
    const bool in_water = quantity == water_temp_c || quantity == current_m_s || quantity == current_dir_deg;
    std::vector<FlaggedValue> column(rows.count);
    for (std::size_t row = 0; row < rows.count; ++row) {
      std::pair<bool, double> best{true, HUGE_VAL};
      for (std::size_t at = row * block.per_row; at < (row + 1) * block.per_row; ++at) {
        const std::pair<bool, double> standing{!usable(flags[at]), depths[at]};
        if (std::isnan(block.values[at]) || (in_water && depths[at] > surface_layer_m) || standing >= best) continue;
        best = standing;
        column[row] = {block.values[at] * source.scale + source.offset, flags[at]};
      }
    }
    return column;
  }

  /// Each value's distance from the surface, or 0 where it is not known.
  [[nodiscard]] std::vector<double> sensor_depths(Rows rows, std::size_t per_row) const {
    std::vector<double> depths(rows.count * per_row);
    const Variable* variable = series_.coordinates().sensor_depth;
    if (variable == nullptr || !series_.can_read(*variable)) return depths;
    const Block block = series_.read(*variable, rows);
    for (std::size_t at = 0; block.per_row == per_row && at < depths.size(); ++at)
      depths[at] = std::fmax(0, std::abs(block.values[at]));
    return depths;
  }

  /// One for each value. Where the shapes differ, a row's worst flag counts for all its values.
  [[nodiscard]] std::vector<Flag> flags_for(const Variable& variable, Rows rows, std::size_t per_row) const {
    auto sources = flags_of(series_.dataset(), variable);
    sources.insert(sources.end(), meanings_.flags.begin(), meanings_.flags.end());
    std::vector<Flag> flags(rows.count * per_row, Flag::not_evaluated);
    for (const FlagVariable& source : sources) {
      if (!series_.can_read(source.variable())) continue;
      const Block block = series_.read(source.variable(), rows);
      for (std::size_t at = 0; at < flags.size(); ++at) {
        const auto own = block.per_row == per_row ? std::span(block.values).subspan(at, 1) : block.row(at / per_row);
        for (const double value : own) flags[at] = worse_flag(flags[at], source.flag_for(value));
      }
    }
    return flags;
  }

  [[nodiscard]] std::vector<Flag> row_flags(const Variable* variable, Rows rows) const {
    return variable != nullptr ? flags_for(*variable, rows, 1) : std::vector<Flag>(rows.count, Flag::not_evaluated);
  }

  [[nodiscard]] std::vector<std::optional<double>> water_depths(Rows rows) const {
    const Variable* variable = series_.coordinates().water_depth;
    const Block stated = variable != nullptr && series_.can_read(*variable) ? series_.read(*variable, rows) : Block{};
    const Batch& file = series_.empty_batch();
    std::vector<std::optional<double>> depths;
    for (std::size_t row = 0; row < rows.count; ++row) {
      const bool is_stated = !stated.values.empty() && stated.row(row).front() > 0.01;
      const auto depth = is_stated ? stated.row(row).front() : file.site.depth_m;
      depths.push_back(file.from_model ? options_.depth(depth) : depth);
    }
    return depths;
  }

  [[nodiscard]] std::vector<std::optional<Record>> read_spectra(Rows rows,
                                                                std::span<const std::optional<double>> depths) {
    if (spectra_.density == nullptr) return std::vector<std::optional<Record>>(rows.count);
    SpectralRows read = spectra_.read(rows, depths);
    if (!read.remark.empty()) remark_once(*spectra_.density, read.remark);
    auto records = std::move(read.records);
    std::vector<Flag> flags(rows.count, Flag::not_evaluated);
    for (const FlagVariable& source : flags_of(series_.dataset(), *spectra_.density)) {
      if (!series_.can_read(source.variable())) continue;
      const Block block = series_.read(source.variable(), rows);
      for (std::size_t at = 0; at < block.values.size(); ++at) {
        // The bands that only pad a row are flagged as missing.
        const Flag flag = source.flag_for(block.values[at]);
        if (flag != Flag::missing || block.per_row == 1)
          flags[at / block.per_row] = worse_flag(flags[at / block.per_row], flag);
      }
    }
    for (std::size_t row = 0; row < rows.count; ++row) {
      if (records[row]) records[row]->provider_flag = flags[row];
    }
    return records;
  }

  const PointSeries& series_;
  const VariableMeanings& meanings_;
  const models::PointOptions& options_;
  const SpectrumSource& spectra_;
  std::vector<std::string> remarks_ = meanings_.remarks;
  std::set<const Variable*> remarked_;
};

}  // namespace

void read_series(const PointSeries& series, const VariableMeanings& meanings, const models::PointOptions& options,
                 const SpectrumSource& spectra, const BatchReceiver& receive) {
  SeriesReader reader(series, meanings, options, spectra);
  for (const Rows rows : pieces(series.size(), spectra.values_per_row)) receive(reader.read(rows));
}

}  // namespace buoyd::cf
