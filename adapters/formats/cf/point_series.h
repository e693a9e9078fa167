#pragma once

#include "formats/cf/coordinates.h"
#include "formats/common/options.h"

namespace buoyd::cf {

/// A variable's values for some rows, with NaN where one is missing.
struct Block {
  std::vector<double> values{};
  std::size_t per_row = 1;  ///< Levels, bands, or bands times directions.

  [[nodiscard]] std::span<const double> row(std::size_t index) const {
    return std::span(values).subspan(index * per_row, per_row);
  }
};

/// One station or grid point of a file, as rows in time. It hides how the file lays out its points and orders its
/// dimensions, and reads no other point's values.
class PointSeries {
 public:
  /// `waves` sets the layout. Its `spectral_dimensions` are read whole, as levels are.
  /// Throws InputError if the options choose no point, or a dimension is of no known kind.
  PointSeries(const Dataset& dataset, const Variable& waves, std::vector<std::string> spectral_dimensions,
              const ReadOptions& options);

  [[nodiscard]] const Dataset& dataset() const { return dataset_; }
  [[nodiscard]] const Coordinates& coordinates() const { return coordinates_; }
  /// With the site, and remarks on the choice of the point.
  [[nodiscard]] const Batch& empty_batch() const { return batch_; }

  [[nodiscard]] std::size_t size() const { return times_.size(); }
  /// False for a row of another station.
  [[nodiscard]] bool includes(std::size_t row) const { return included_.empty() || included_[row]; }
  [[nodiscard]] std::optional<Time> time(std::size_t row) const { return times_[row]; }

  /// Whether a variable has values for these rows: one each, or one for each level.
  [[nodiscard]] bool is_series(const Variable& variable) const;
  /// Whether it has no dimension but the rows', the point's, levels and spectral ones.
  [[nodiscard]] bool can_read(const Variable& variable) const;
  /// A variable that does not change with time is repeated for each row.
  [[nodiscard]] Block read(const Variable& variable, Rows rows) const;

 private:
  [[nodiscard]] bool is_spectral(const Dimension& dimension) const;
  [[nodiscard]] std::vector<Dimension> point_dimensions(const Variable& waves) const;
  void choose_point(const Variable& waves, const models::PointOptions& options);
  void check_distance(const models::PointOptions& options, bool among_several);
  [[nodiscard]] std::optional<Position> usual_position() const;
  void read_times(const std::string& timezone);
  void read_cycle();

  const Dataset& dataset_;
  Coordinates coordinates_;
  std::vector<std::string> spectral_dimensions_;
  Dimension rows_{"", 1};
  std::map<std::string, std::size_t> point_indices_;
  std::vector<bool> included_;
  std::vector<std::optional<Time>> times_;
  Batch batch_;
};

}  // namespace buoyd::cf
