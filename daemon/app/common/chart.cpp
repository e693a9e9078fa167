#include "app/common/chart.h"

#include <algorithm>
#include <array>

#include <fmt/format.h>

namespace buoyd {
namespace {

constexpr std::array axis_type_names{"value", "category", "time"};
constexpr std::array chart_kind_names{"xy", "heatmap", "rose", "taylor"};
constexpr std::array series_style_names{"line", "dashed", "band", "bar", "points", "cells"};

Json axis_json(const Axis& axis) {
  Json json{{"label", axis.label}, {"type", axis_type_names.at(static_cast<std::size_t>(axis.type))}};
  if (!axis.categories.empty()) json["categories"] = axis.categories;
  if (axis.min) json["min"] = *axis.min;
  if (axis.log) json["log"] = true;
  return json;
}

}  // namespace

Axis month_axis() {
  Axis axis{"Month", AxisType::category};
  for (int month = 1; month <= 12; ++month) axis.categories.emplace_back(month_name(month));
  return axis;
}

Axis axis_from_zero(std::string label) {
  return {std::move(label), AxisType::value, {}, 0};
}

Axis category_axis(std::string label, const Table& table, const std::string& key) {
  Axis axis{std::move(label), AxisType::category};
  for (const Json& row : table.rows) {
    const Json& value = row.at(key);
    const std::string name = value.is_string() ? value.get<std::string>() : fmt::format("{:g}", value.get<double>());
    if (std::ranges::find(axis.categories, name) == axis.categories.end()) axis.categories.push_back(name);
  }
  return axis;
}

Chart::Chart(std::string_view title, Axis x, Axis y, ChartKind kind)
    : title_(title), kind_(kind), x_(std::move(x)), y_(std::move(y)) {}

Chart& Chart::draw(std::string_view name, SeriesStyle style, const Table& table,
                   std::initializer_list<std::string_view> keys, int colour) {
  const bool by_category = x_.type == AxisType::category;
  Json points = Json::array();
  for (const Json& row : table.rows) {
    Json& point = points.emplace_back(Json::array());
    for (const auto key : keys) point.push_back(row.at(std::string(key)));
    // On an axis of categories, a number would be taken for a position.
    if (by_category && point[0].is_number()) point[0] = fmt::format("{:g}", point[0].get<double>());
  }
  return draw(name, style, std::move(points), colour);
}

Chart& Chart::draw(std::string_view name, SeriesStyle style, Json points, int colour) {
  series_.push_back({std::string(name), style, std::move(points), colour});
  return *this;
}

Chart& Chart::mark(std::string_view label, double y) {
  marks_.emplace_back(label, y);
  return *this;
}

Chart& Chart::note(std::string_view text) {
  note_ = text;
  return *this;
}

Chart& Chart::tall() {
  tall_ = true;
  return *this;
}

Json Chart::json(const std::string& id) const {
  Json list = Json::array();
  for (const ChartSeries& series : series_) {
    Json entry{{"name", series.name}, {"style", series_style_names.at(static_cast<std::size_t>(series.style))}};
    entry["data"] = series.points;
    if (series.colour >= 0) entry["colour"] = series.colour;
    list.push_back(std::move(entry));
  }
  Json chart{{"id", id},           {"title", title_},    {"kind", chart_kind_names.at(static_cast<std::size_t>(kind_))},
             {"x", axis_json(x_)}, {"y", axis_json(y_)}, {"series", std::move(list)}};
  if (!series_.empty() && series_.front().style == SeriesStyle::cells) chart["z"] = series_.front().name;
  if (tall_) chart["size"] = "tall";
  if (!note_.empty()) chart["note"] = note_;
  for (const auto& [label, y] : marks_) chart["marks"].push_back({{"label", label}, {"y", number(y)}});
  return chart;
}

Chart heatmap(std::string_view title, std::string_view z, const std::map<std::pair<int, int>, double>& cells,
              const Axis& x, const std::function<std::string(int)>& column_name, const Axis& y,
              const std::function<std::string(int)>& row_name) {
  const int left = cells.begin()->first.first;
  int bottom = cells.begin()->first.second;
  int top = bottom;
  for (const auto& [place, value] : cells) {
    bottom = std::min(bottom, place.second);
    top = std::max(top, place.second);
  }
  Axis columns{x.label, AxisType::category};
  Axis rows{y.label, AxisType::category};
  for (int i = left; i <= cells.rbegin()->first.first; ++i) columns.categories.push_back(column_name(i));
  for (int i = bottom; i <= top; ++i) rows.categories.push_back(row_name(i));
  Json points = Json::array();
  for (const auto& [place, value] : cells) points.push_back({place.first - left, place.second - bottom, number(value)});
  Chart chart(title, columns, rows, ChartKind::heatmap);

  return chart.draw(z, SeriesStyle::cells, std::move(points)).tall();
}

Chart sea_heatmap(std::string_view title, std::string_view z, const std::map<SeaCell, double>& cells) {
  std::map<std::pair<int, int>, double> placed;
  for (const auto& [cell, value] : cells) placed[{cell.column, cell.row}] = value;
  const auto period = [](int column) { return fmt::format("{}-{}", column, column + 1); };
  const auto height = [](int row) {
    return fmt::format("{:g}-{:g}", SeaCell{row}.hm0_from_m(), SeaCell{row}.hm0_to_m());
  };
  return heatmap(title, z, placed, {"Te (s)"}, period, {"Hm0 (m)"}, height);
}

}  // namespace buoyd
