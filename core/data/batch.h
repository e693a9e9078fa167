#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/geometry.h"
#include "data/record.h"

namespace buoyd {

/// Archives have had further quality control, so they replace realtime data and never the other way round.
enum class DataMode : std::uint8_t { realtime = 0, archive = 1 };

/// Reports of one kind replace each other; different kinds stand side by side. The numbers are stored.
enum class ReportKind : std::uint8_t {
  weather = 0,
  continuous_wind = 1,
  water_level = 2,
  tide_prediction = 3,
  current = 4,
  drift = 5,
  partial = 6,  ///< From a table or a summary, which may have only some columns. These add to each other.
  power = 7     ///< From a device's power log, at most one for each minute.
};

/// No forecast reaches further.
constexpr Days longest_forecast{46};

/// What a source says about the place that it describes.
struct Site {
  std::string name;
  std::string wmo_id;
  std::optional<Position> position;
  std::optional<double> depth_m;

  bool operator==(const Site&) const = default;
};

/// The rows that a parser had to leave out.
struct SkippedRows {
  std::size_t bad_rows = 0;
  std::size_t incomplete_rows = 0;    ///< Well formed, but lacking a band.
  std::vector<std::string> messages;  ///< `file:line: cause`, for the first bad rows.

  void bad_row(std::string message);
  void add(const SkippedRows& other);
};

/// What one file or reply holds, each part in time order.
struct Batch {
  std::string source;  ///< Names the file in messages.
  DataMode rank = DataMode::archive;
  std::vector<Record> records;
  ReportKind report_kind = ReportKind::weather;
  std::vector<Sample> reports;
  Site site;
  SkippedRows problems;
  std::vector<std::string> remarks;  ///< Choices made for the user, who should know of them.

  bool from_model = false;    ///< Only a model writes this format.
  std::optional<Time> cycle;  ///< Of a forecast; a hindcast has none.
  bool cycle_is_fetch_time = false;
  bool cycle_is_from_table = false;  ///< It is one of perhaps many forecasts in a set of tables.
};

/// For a forecast that does not say when it was run: its leads count from the hour of the fetch.
void date_from_fetch(Batch& batch, Time now);

/// Adds another file about the same series, combining the records and reports that share a time.
void combine(Batch& batch, Batch other);

/// Adds the next piece of the same file.
void append(Batch& batch, Batch piece);

/// Drops the batch's records and reports outside the period.
void keep_within(Batch& batch, Period period);

/// Readers of large files hand them over in pieces.
using BatchReceiver = std::function<void(Batch)>;

}  // namespace buoyd
