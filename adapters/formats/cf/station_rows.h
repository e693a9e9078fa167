#pragma once

#include "formats/cf/coordinates.h"
#include "formats/common/model_output.h"

namespace buoyd::cf {

/// The stations of a table that has them all along one dimension, as ERDDAP writes it.
struct StationRows {
  std::vector<models::ModelPoint> stations{};
  std::vector<std::size_t> of_row{};  ///< An index into `stations`, or past them for a row of no station.
};

/// From CF's ragged arrays, or from a name or a position in each row. Nothing if the file is not such a table.
[[nodiscard]] std::optional<StationRows> station_rows(const Dataset& dataset, const Coordinates& coordinates,
                                                      const Dimension& rows);

}  // namespace buoyd::cf
