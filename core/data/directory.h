#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/geometry.h"

namespace buoyd {

/// A station as its provider lists it.
struct StationListing {
  std::string id;
  std::string name{};
  std::string kind{};
  std::optional<Position> position{};
  bool active = false;
  std::string same_as{};  ///< The same buoy's id at the other provider.
};

/// The providers' lists, joined by id.
class StationDirectory {
 public:
  /// What is already known of a station stands; blanks are filled. A buoy that is also another provider's lists that
  /// id too.
  void add(const StationListing& listing);

  [[nodiscard]] const StationListing* find(const std::string& id) const;

  /// Stations whose id or name holds every word. Nearest first if `near` is given; otherwise an exact id, then those
  /// that are active.
  [[nodiscard]] std::vector<StationListing> search(std::string_view query, std::optional<Position> near) const;

  /// Says that there is no such id, and suggests the nearest.
  [[nodiscard]] std::string unknown(const std::string& id) const;

 private:
  void merge(const StationListing& listing);

  std::map<std::string, StationListing> by_id_;
};

}  // namespace buoyd
