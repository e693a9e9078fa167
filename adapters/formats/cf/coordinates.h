#pragma once

#include "arrays/dataset.h"

/// Files that follow the CF conventions, or come near them: buoys' time series and models' points and grids.
namespace buoyd::cf {

/// In lower case, or empty.
[[nodiscard]] std::string standard_name(const Variable& variable);

/// The first array of numbers with one of the standard names, or else with one of the names, or null. Both lists are
/// in lower case, with spaces between their entries.
[[nodiscard]] const Variable* find_array(const Dataset& dataset, std::string_view standard_names,
                                         std::string_view names);

/// The variables that say when and where another's values belong. Any may be null.
struct Coordinates {
  const Variable* time = nullptr;
  const Variable* latitude = nullptr;
  const Variable* longitude = nullptr;
  const Variable* station = nullptr;       ///< Its name or id.
  const Variable* sensor_depth = nullptr;  ///< Of each level or row.
  const Variable* water_depth = nullptr;
};

[[nodiscard]] Coordinates coordinates_of(const Dataset& dataset, const Variable& variable);

/// Whether a dimension holds alternatives for one time and place, as a mooring's depths do.
[[nodiscard]] bool is_level(const Dataset& dataset, const Dimension& dimension);

/// Whether the file names a wave model as its maker.
[[nodiscard]] bool names_a_model(const Dataset& dataset, const Variable& waves);

/// Each value of a variable of names or numbers, as text.
[[nodiscard]] std::vector<std::string> labels_in(const Dataset& dataset, const Variable& variable);

[[nodiscard]] std::optional<Position> valid_position(double latitude, double longitude);

/// What the global attributes say of the place.
[[nodiscard]] Site stated_site(const Dataset& dataset);

}  // namespace buoyd::cf
