#include "app/common/document.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"
#include "text/numbers.h"

namespace buoyd {
namespace {

const Json& cell_of(const Json& row, const Column& column) {
  static const Json missing;
  const Json* cell = &row;
  for (const auto step : split(column.key, '.')) {
    const auto found = cell->find(std::string(step));
    if (found == cell->end()) return missing;
    cell = &*found;
  }
  return *cell;
}

std::string readable(const Json& cell, int decimals) {
  if (cell.is_null()) return "-";
  if (cell.is_boolean()) return cell.get<bool>() ? "yes" : "no";
  if (!cell.is_number_float()) return one_line(cell.is_string() ? cell.get<std::string>() : dump(cell));
  const std::string text = fmt::format("{:.{}f}", cell.get<double>(), decimals);
  return parse_number(text) == 0.0 ? replace_all(text, "-", "") : text;
}

std::string csv_cell(const Json& cell) {
  if (cell.is_null()) return "";
  if (cell.is_number_float()) return format_number(cell.get<double>());
  return cell.is_number() || cell.is_boolean() ? dump(cell)
                                               : csv_text(cell.is_string() ? cell.get<std::string>() : dump(cell));
}

std::size_t width_of(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](char c) { return (static_cast<unsigned char>(c) & 0xc0U) != 0x80; }));
}

std::string as_csv(const Table& table) {
  std::vector<std::string> cells;
  for (const Column& column : table.columns) cells.push_back(csv_text(replace_all(column.key, ".", "_")));
  std::string text = join(cells, ",") + "\n";
  for (const Json& row : table.rows) {
    cells.clear();
    for (const Column& column : table.columns) cells.push_back(csv_cell(cell_of(row, column)));
    text += join(cells, ",") + "\n";
  }
  return text;
}

std::string as_aligned_text(const Table& table) {
  std::vector<std::string> headings;
  std::vector<bool> numeric;
  for (const Column& column : table.columns) {
    if (column.heading.empty()) continue;
    headings.push_back(one_line(column.heading));
    numeric.push_back(std::none_of(table.rows.begin(), table.rows.end(),
                                   [&](const Json& row) { return cell_of(row, column).is_string(); }));
  }
  auto rows = readable_rows(table);
  rows.insert(rows.begin(), headings);
  std::vector<std::size_t> widths(headings.size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  std::string text = table.title.empty() ? "" : one_line(table.title) + "\n";
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - width_of(row[i]), ' ');
      line += "  " + (numeric[i] ? padding + row[i] : row[i] + padding);
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return text;
}

std::string as_lines(const std::vector<std::string>& sentences) {
  std::string text;
  for (const auto& sentence : sentences) text += one_line(sentence) + "\n";
  return text;
}

const Table& table_named(const Document& document, std::string_view name) {
  std::vector<std::string> names;
  for (const Table& table : document.tables) {
    if (table.name == name || name.empty()) return table;
    names.push_back(table.name);
  }
  throw UsageError(unknown_name("table", name, names));
}

}  // namespace

std::string heading_of(Quantity quantity) {
  const QuantityInfo& entry = info(quantity);
  return entry.unit.empty() ? std::string(entry.label) : fmt::format("{} ({})", entry.label, entry.unit);
}

Column column_of(Quantity quantity, const std::string& key_prefix) {
  return {key_prefix + name_of(quantity), heading_of(quantity), info(quantity).decimals};
}

OutputFormat output_format_named(std::string_view name) {
  const std::string lowered = lower(name);
  if (lowered == "table") return OutputFormat::table;
  if (lowered == "csv") return OutputFormat::csv;
  if (lowered == "json") return OutputFormat::json;
  throw UsageError(unknown_name("format", name, {"table", "csv", "json"}));
}

std::string csv_text(std::string_view text) {
  const auto first = text.find_first_not_of(' ');
  const bool like_formula = first != std::string_view::npos && contains("=+-@\t\r\n", text.substr(first, 1));
  const std::string safe = (like_formula ? "'" : "") + std::string(text);
  // A semicolon or tab is the separator where a spreadsheet is set up for another country.
  return safe.find_first_of(",;\t\"\r\n") == std::string::npos ? safe : '"' + replace_all(safe, "\"", "\"\"") + '"';
}

std::vector<std::vector<std::string>> readable_rows(const Table& table) {
  std::vector<std::vector<std::string>> rows;
  for (const Json& row : table.rows) {
    auto& cells = rows.emplace_back();
    for (const Column& column : table.columns) {
      if (!column.heading.empty()) cells.push_back(readable(cell_of(row, column), column.decimals));
    }
  }
  return rows;
}

std::string render(const Document& document, OutputFormat format, std::string_view table) {
  if (format == OutputFormat::json) return dump(document.json, 2) + "\n";
  if (format == OutputFormat::csv) return document.tables.empty() ? "" : as_csv(table_named(document, table));
  if (!table.empty()) return as_aligned_text(table_named(document, table));
  std::vector<std::string> blocks{as_lines(document.summary)};
  for (const Table& each : document.tables) {
    if (!each.rows.empty() && !each.title.empty()) blocks.push_back(as_aligned_text(each));
  }
  blocks.push_back(as_lines(document.notes));
  std::erase(blocks, "");
  return join(blocks, "\n");
}

}  // namespace buoyd
