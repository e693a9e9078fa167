#pragma once

#include <map>

#include "base/geometry.h"
#include "formats/tables/table_header.h"

/// One table can hold several stations, whose rows must never be merged.
namespace buoyd::tables {

/// What tells one station's rows from another's: a column of stations, else a title, a name or the position.
class PlaceColumns {
 public:
  explicit PlaceColumns(const TableHeader& header);

  [[nodiscard]] bool exist() const { return key_ || !title_.empty() || latitude_; }
  /// Otherwise they may hold something else, such as the track of one buoy.
  [[nodiscard]] bool names_stations() const { return names_stations_; }
  [[nodiscard]] bool are_positions() const { return !key_ && title_.empty(); }
  /// Those that surely name a station.
  [[nodiscard]] std::vector<std::size_t> columns() const;

  /// Valid until the next call.
  [[nodiscard]] std::string_view key(const CsvRow& row);
  /// All that the row calls its place, such as an id and a name.
  [[nodiscard]] std::vector<std::string> names(const CsvRow& row) const;
  [[nodiscard]] std::optional<Position> position(const CsvRow& row) const;

 private:
  std::optional<std::size_t> key_;
  std::vector<std::size_t> named_by_;
  std::string title_;
  bool names_stations_ = false;
  std::optional<std::size_t> latitude_;
  std::size_t longitude_ = 0;
  std::string buffer_;
};

/// Which rows are of the place that was asked for.
struct PlaceChoice {
  std::string key{};
  /// Where only positions tell the places apart, a buoy swings about this one on its mooring.
  std::optional<Position> centre{};
  double radius_km = 0;

  [[nodiscard]] bool has(PlaceColumns& columns, const CsvRow& row) const;
};

/// The places that a table's rows are of.
class PlaceCount {
 public:
  void add(PlaceColumns& columns, Time time, const CsvRow& row);

  /// The rows that `point` asks for, by a name or as `LAT,LON`. Nothing if all rows are of one place.
  /// Throws an InputError with the bare cause if there are several and it chooses none, or if it names another station.
  [[nodiscard]] std::optional<PlaceChoice> choose(const std::string& point) const;
  /// The station's name, if the table gives one and only one.
  [[nodiscard]] std::string only_station() const;
  /// For the user: what came of `point`. Empty if it is the name of the place that was taken.
  [[nodiscard]] std::string describe_choice(const std::optional<PlaceChoice>& choice, const std::string& point) const;

 private:
  struct Place {
    std::vector<std::string> names;
    std::optional<Position> position;
    Period period;
    std::size_t rows = 0;
  };
  using Places = std::map<std::string, Place, std::less<>>;

  [[nodiscard]] bool has_several() const;
  /// Whether two positions more than `km` apart have their first rows at one time.
  [[nodiscard]] bool begin_together(double km) const;
  [[nodiscard]] PlaceChoice choice_of(const std::string& key) const;
  [[nodiscard]] std::string listed() const;

  Places places_;
  Places::value_type* last_ = nullptr;
  bool names_stations_ = false;
  bool are_positions_ = false;
};

/// From `44.6,-124.5`.
[[nodiscard]] std::optional<Position> position_written_as(std::string_view text);

}  // namespace buoyd::tables
