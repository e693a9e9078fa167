#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <variant>
#include <vector>

namespace buoyd {

/// A variable with one value for each row.
struct NetcdfColumn {
  /// Among doubles and floats, NaN is missing. Booleans become bytes with CF's flag values.
  using Cells = std::variant<std::vector<double>, std::vector<float>, std::vector<bool>, std::vector<std::string>>;

  std::string name;
  std::map<std::string, std::string> attributes;  ///< An empty one is left out.
  Cells cells;
};

struct NetcdfTable {
  std::string dimension;
  std::map<std::string, std::string> attributes;
  std::vector<NetcdfColumn> columns{};  ///< All of one length, which is not 0.
};

/// Writes compressed NetCDF-4. The file appears whole or not at all. Throws Error, naming it.
void write_netcdf_table(const std::filesystem::path& path, const NetcdfTable& table);

}  // namespace buoyd
