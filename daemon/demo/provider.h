#pragma once

#include <memory>
#include <optional>
#include <string>

#include "arrays/dataset.h"
#include "demo/buoy_sample.h"

/// The built-in feed server behind the demo and the system tests.
namespace buoyd::replay {

/// What the providers have published by a given time. Called from several threads at once.
class Provider {
 public:
  virtual ~Provider() = default;

  /// `path` is below a provider's root, such as `/data/realtime2/46050.txt`. Only the first `wanted_bytes` matter.
  [[nodiscard]] virtual std::optional<std::string> file(const std::string& path, Time now,
                                                        std::size_t wanted_bytes) const = 0;

  /// `path` is below THREDDS's `dodsC/`, such as `cdip/realtime/139p1_rt.nc`. Null if there is none.
  [[nodiscard]] virtual std::shared_ptr<const Dataset> dataset(const std::string& path, Time now) const = 0;
  /// What a buoy measured in the period, oldest first, for the services that answer queries. Nothing for an unknown
  /// buoy.
  [[nodiscard]] virtual std::optional<std::vector<BuoySample>> samples(const std::string& /*buoy*/, Period /*period*/,
                                                                       const Grid& /*grid*/) const {
    return std::nullopt;
  }
};

/// The cycle in a path such as `/gfs.20220912/06/wave/station/...`, if that run is out by now.
[[nodiscard]] std::optional<Time> published_cycle(std::string_view path, Time now);

}  // namespace buoyd::replay
