#pragma once

#include <string>
#include <vector>

#include "data/quantity.h"
#include "text/json.h"

/// Views turn the query layer's results into what people and programs read.
namespace buoyd {

struct Column {
  std::string key;      ///< Into each row; a dot steps into an object. It heads the column in CSV.
  std::string heading;  ///< For people; empty keeps the column out of their tables.
  int decimals = 2;
};

/// `Hm0 (m)`.
[[nodiscard]] std::string heading_of(Quantity quantity);
[[nodiscard]] Column column_of(Quantity quantity, const std::string& key_prefix = "");

struct Table {
  std::string name;  ///< What `--table` calls it.
  std::string title;
  std::vector<Column> columns;
  Json rows = Json::array();
};

/// One answer in all its forms. JSON gets `json`; people get the sentences and tables; CSV gets one table.
struct Document {
  Json json = Json::object();
  std::vector<std::string> summary;
  std::vector<Table> tables;
  std::vector<std::string> notes;
};

enum class OutputFormat : std::uint8_t { table, csv, json };

/// Throws UsageError.
[[nodiscard]] OutputFormat output_format_named(std::string_view name);

/// `table` picks one table by name; CSV otherwise takes the first. Throws UsageError for a name that is not there.
[[nodiscard]] std::string render(const Document& document, OutputFormat format, std::string_view table = {});

/// Quotes where needed, and keeps a spreadsheet from taking text for a formula.
[[nodiscard]] std::string csv_text(std::string_view text);

/// Each row's cells as a person reads them, without the columns that are for programs alone.
[[nodiscard]] std::vector<std::vector<std::string>> readable_rows(const Table& table);

}  // namespace buoyd
