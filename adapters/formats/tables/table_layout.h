#pragma once

#include "data/batch.h"
#include "formats/tables/value_column.h"

namespace buoyd::tables {

/// How the columns under one header are read.
struct TableLayout {
  std::vector<ValueColumn> values{};  ///< One for each quantity. H1/3 comes after Hm0.
  std::vector<FlagColumn> row_flags{};
  bool flags_spare_reports = false;  ///< Our own `qc` is about the sea state, or about values that are checked again.
  std::optional<std::size_t> cycle_column{};
  std::optional<TimeCells> cycles{};
  std::optional<std::size_t> estimated_column{};
  std::optional<std::size_t> estimated_values_column{};
  std::optional<std::size_t> depth_column{};
  std::vector<std::size_t> unread_columns{};  ///< Those that are ignored, although the user has not said so.
  ReportKind report_kind = ReportKind::partial;
  bool has_point_columns = false;  ///< The user's point is one of these, and not a station's name.

  std::vector<std::string> uses{};     ///< For each column, what it is read as. Empty if it is ignored.
  std::vector<std::string> remarks{};  ///< Without the file's name.
};

/// Throws an InputError that gives every doubt about the header, each with the option that settles it.
[[nodiscard]] TableLayout lay_out(TimeTable& table, const std::string& point);

}  // namespace buoyd::tables
