#pragma once

#include <string>
#include <vector>

#include "data/batch.h"

/// Wave models' files. A cut or foreign one is refused whole, with an InputError that names the file, line and cause.
namespace buoyd::models {

constexpr double metres_per_foot = 0.3048;
/// How long after its cycle a forecast is usually published.
constexpr Duration usual_delay = 5h + 30min;

/// What a file cannot say for itself.
struct PointOptions {
  std::string point;                       ///< Which of several: its name, or its number from 1.
  std::optional<Position> near;            ///< Or the one nearest to here.
  std::optional<double> depth_m;           ///< Overrides the file's.
  std::optional<double> fallback_depth_m;  ///< For a file that states none.
  bool partitions_towards = false;         ///< Older partition files give where waves go.

  [[nodiscard]] std::optional<double> depth(std::optional<double> stated) const {
    return depth_m ? depth_m : stated && *stated > 0.01 ? stated : fallback_depth_m;
  }
};

struct ModelPoint {
  std::string name;
  std::optional<Position> position;
};

/// The index of the point that the options choose. Throws an InputError that lists the points if they choose none.
[[nodiscard]] std::size_t choose_point(const std::vector<ModelPoint>& points, const PointOptions& options,
                                       const std::string& source);

/// An empty batch of model output for the point.
[[nodiscard]] Batch model_batch(const std::string& source, const ModelPoint& point);

/// For a file that has been read whole, with the records of each point.
[[nodiscard]] Batch batch_of_chosen_point(const std::vector<ModelPoint>& points,
                                          std::vector<std::vector<Record>> records, const PointOptions& options,
                                          const std::string& source);

/// A run without wind prints zeros, which are no calm.
void set_wind(Record& record, double speed_m_s, double from_deg);

/// Why the batch's point cannot stand for the place that the options give; empty if it can, or was chosen by name.
[[nodiscard]] std::string doubt_about_place(const Batch& batch, const PointOptions& options);

/// Takes the next number off the text as Fortran prints it: fields may touch, and a long exponent may lack its E.
/// Nothing at the end of the text, or where something else comes next.
[[nodiscard]] std::optional<double> take_number(std::string_view& text);
[[nodiscard]] std::vector<double> numbers_in(std::string_view text);

}  // namespace buoyd::models
