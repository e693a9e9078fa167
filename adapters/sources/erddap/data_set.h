#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "base/geometry.h"
#include "base/time.h"

/// What an ERDDAP server says of a data set. The readers throw InputError.
namespace buoyd::erddap {

struct DataVariable {
  std::string name{};
  bool is_text = false;
  std::map<std::string, std::string> attributes{};

  /// Empty if it has none of that name.
  [[nodiscard]] std::string attribute(const std::string& key) const;
};

struct DataSet {
  std::vector<DataVariable> variables{};
  std::optional<Time> first_time{};

  /// In any letter case, since the config's keys are. Null if there is none.
  [[nodiscard]] const DataVariable* find(std::string_view name) const;
  /// The one that tells its stations apart, or null.
  [[nodiscard]] const DataVariable* station_variable() const;
  [[nodiscard]] std::vector<std::string> names() const;
};

/// From `info/ID/index.csv`.
[[nodiscard]] DataSet parse_info(std::string_view text, const std::string& source);

/// The values in one column of a `.csv` reply.
[[nodiscard]] std::set<std::string> column_values(std::string_view text, const std::string& column,
                                                  const std::string& source);

/// That of the last row of a `.csv` reply that has one. ERDDAP fixes the names and units of these columns.
[[nodiscard]] std::optional<Position> last_position(std::string_view text, const std::string& source);

}  // namespace buoyd::erddap
