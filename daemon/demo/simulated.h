#pragma once

#include "demo/provider.h"
#include "demo/simulated_model.h"

namespace buoyd::replay {

/// Serves the simulated sea for any station that is asked for, in each provider's own format.
class SimulatedProvider final : public Provider {
 public:
  explicit SimulatedProvider(std::uint64_t seed, const ModelErrors& errors = {}, bool with_spectra = true)
      : seed_(seed), errors_(errors), with_spectra_(with_spectra) {}

  [[nodiscard]] std::optional<std::string> file(const std::string& path, Time now,
                                                std::size_t wanted_bytes) const override;
  [[nodiscard]] std::shared_ptr<const Dataset> dataset(const std::string& path, Time now) const override;
  [[nodiscard]] std::optional<std::vector<BuoySample>> samples(const std::string& buoy, Period period,
                                                               const Grid& grid) const override;

 private:
  std::uint64_t seed_;
  ModelErrors errors_;
  bool with_spectra_;
};

/// NDBC's realtime file with this extension; nothing for one that is not simulated.
[[nodiscard]] std::optional<std::string> ndbc_realtime_file(const SimulatedSea& sea, std::string_view extension,
                                                            Time now, std::size_t wanted_bytes);

/// A CDIP file with half-hourly records over the period.
[[nodiscard]] std::shared_ptr<const Dataset> cdip_dataset(const SimulatedSea& sea, const std::string& name,
                                                          Period period);

}  // namespace buoyd::replay
