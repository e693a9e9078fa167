#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "formats/common/options.h"
#include "sources/erddap/data_set.h"

namespace buoyd::erddap {

/// The rows and columns that a feed's keys choose.
struct Selection {
  std::map<std::string, std::string> where{};
  ReadOptions reading{};
};

/// A selection in the data set's own names, as `tabledap` takes it. Throws InputError, with the bare cause and a
/// remedy, for what the data set does not have.
class Query {
 public:
  Query(const DataSet& data_set, const Selection& selection);

  /// Each is what follows the `?`.
  [[nodiscard]] std::string for_rows(Period period) const;
  [[nodiscard]] std::string for_stations() const;

  /// Empty if the data set has no variable that tells stations apart.
  [[nodiscard]] const std::string& station_variable() const { return station_variable_; }
  /// Given the answer to `for_stations`, throws unless the selection is one station.
  void require_one_station(const std::set<std::string>& stations) const;

  /// How the reply is to be read.
  [[nodiscard]] const ReadOptions& reading() const { return reading_; }

 private:
  std::string columns_;
  std::string station_variable_;
  std::string station_;
  std::string station_constraint_;
  std::string other_constraints_;
  ReadOptions reading_;
};

}  // namespace buoyd::erddap
