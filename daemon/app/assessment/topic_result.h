#pragma once

#include "app/assessment/assessment_input.h"
#include "app/common/chart.h"
#include "app/common/document.h"

namespace buoyd {

/// One value of a row, together with the column that it belongs in. An empty heading keeps it for programs.
struct TableCell {
  TableCell(std::string_view key, std::string_view heading, std::optional<double> figure, int decimals);
  TableCell(std::string_view key, std::string_view heading, std::size_t count);
  TableCell(std::string_view key, std::string_view heading, std::string_view text);
  TableCell(const TableCell& other);
  ~TableCell();

  Column column;
  Json value;
};

/// The first row gives the table its columns.
void add_row(Table& table, const std::vector<TableCell>& cells);
[[nodiscard]] Json object_of(const std::vector<TableCell>& cells);
/// `month`, from 1, and `name`, followed by the cells. `month` counts from 0.
void add_month_row(Table& table, std::size_t month, std::vector<TableCell> cells);

/// Hm0 down and Te across, as such tables are printed.
[[nodiscard]] Table sea_grid(std::string name, std::string title, const std::map<SeaCell, double>& cells, int decimals);
/// The cell's four edges, followed by the cells.
[[nodiscard]] std::vector<TableCell> with_edges(SeaCell cell, const std::vector<TableCell>& cells);
/// `1.5-2 m, 7-8 s`.
[[nodiscard]] std::string describe(SeaCell cell);

/// What one topic found. The first sentence of its summary can stand alone.
struct TopicResult : Document {
  /// States the period, coverage and depth of the series, and warns if it has under `least_years` of data or is
  /// seasonal. The series must not be empty.
  TopicResult(const AssessmentInput& input, const Series& series, double least_years);

  /// Also puts its rows into the JSON, under its name. People are not shown its empty columns, nor, unless they ask
  /// for it by name, a table without a title.
  void add(Table table);
  void add(const Chart& chart) { charts.push_back(chart); }
  void set(const std::vector<TableCell>& cells);

  std::string subject;
  std::string basis;
  std::vector<std::string> warnings;
  std::vector<Chart> charts;
  bool simulated = false;
};

/// A buoy's record is called long-term from this many years (Dunkle 2021).
constexpr double long_term_years = 10;

/// `16.9 years`, `45 days`.
[[nodiscard]] std::string describe_length(double hours);
/// For a sentence: `23%`.
[[nodiscard]] std::string percent(double share, int decimals = 0);

}  // namespace buoyd
