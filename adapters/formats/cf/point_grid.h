#pragma once

#include "formats/cf/coordinates.h"
#include "formats/common/model_output.h"

namespace buoyd::cf {

/// The points at which a variable has values: a list along one dimension, or a grid along two. It is read a row at a
/// time, so a grid of the whole globe takes little memory.
class PointGrid {
 public:
  /// `dimensions` are at most two of those of `waves`. With none, there is one point.
  PointGrid(const Dataset& dataset, const Variable& waves, const Coordinates& coordinates,
            std::vector<Dimension> dimensions);

  struct Choice {
    std::map<std::string, std::size_t> indices{};  ///< By dimension.
    models::ModelPoint point{};
  };

  /// The point that the options name, or the nearest. Of a model's, the nearest that is not land or ice.
  [[nodiscard]] Choice choose(const models::PointOptions& options, bool from_model) const;

 private:
  [[nodiscard]] Choice choice_at(std::size_t row, std::size_t column) const;
  [[nodiscard]] Choice nearest_wet(Position near) const;
  [[nodiscard]] std::vector<models::ModelPoint> listed_points() const;
  /// One value for each column, or one for them all.
  [[nodiscard]] std::vector<double> along_row(const Variable& coordinate, std::size_t row) const;
  [[nodiscard]] std::vector<std::optional<Position>> positions(std::size_t row) const;
  [[nodiscard]] std::vector<bool> wet_columns(std::size_t row) const;
  void mark_wet(std::size_t row, Rows columns, std::size_t step, std::vector<bool>& wet) const;

  const Dataset& dataset_;
  const Variable& waves_;
  const Coordinates& coordinates_;
  Dimension rows_{"", 1};
  Dimension columns_{"", 1};
  Dimension steps_{"", 1};
};

}  // namespace buoyd::cf
