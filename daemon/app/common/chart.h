#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "app/common/document.h"
#include "assessment/scatter.h"

namespace buoyd {

/// Charts, as web/assets/charts/spec.js describes them.

enum class AxisType : std::uint8_t { value, category, time };
enum class ChartKind : std::uint8_t { xy, heatmap, rose, taylor };
enum class SeriesStyle : std::uint8_t { line, dashed, band, bar, points, cells };

struct Axis {
  std::string label;
  AxisType type = AxisType::value;
  std::vector<std::string> categories{};
  std::optional<double> min{};
  bool log = false;
};

[[nodiscard]] Axis month_axis();
[[nodiscard]] Axis axis_from_zero(std::string label);
/// Of the values in one of a table's columns.
[[nodiscard]] Axis category_axis(std::string label, const Table& table, const std::string& key);

struct ChartSeries {
  std::string name;
  SeriesStyle style{};
  Json points;
  int colour = -1;  ///< Its place in the palette; by default the next.
};

class Chart {
 public:
  Chart(std::string_view title, Axis x, Axis y, ChartKind kind = ChartKind::xy);

  /// A point for each row of the table, from the columns named.
  Chart& draw(std::string_view name, SeriesStyle style, const Table& table,
              std::initializer_list<std::string_view> keys, int colour = -1);
  Chart& draw(std::string_view name, SeriesStyle style, Json points, int colour = -1);
  /// A level line.
  Chart& mark(std::string_view label, double y);
  Chart& note(std::string_view text);
  Chart& tall();

  /// `id` names the chart within its page.
  [[nodiscard]] Json json(const std::string& id) const;

 private:
  std::string title_;
  ChartKind kind_;
  Axis x_;
  Axis y_;
  std::vector<ChartSeries> series_;
  std::vector<std::pair<std::string, double>> marks_;
  std::string note_;
  bool tall_ = false;
};

/// Values by column and row, each axis being whole numbers that its function names.
[[nodiscard]] Chart heatmap(std::string_view title, std::string_view z,
                            const std::map<std::pair<int, int>, double>& cells, const Axis& x,
                            const std::function<std::string(int)>& column_name, const Axis& y,
                            const std::function<std::string(int)>& row_name);
[[nodiscard]] Chart sea_heatmap(std::string_view title, std::string_view z, const std::map<SeaCell, double>& cells);

}  // namespace buoyd
