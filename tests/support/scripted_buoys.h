#pragma once

#include <functional>

#include "demo/feed_server.h"
#include "support/fake_poll.h"
#include "support/samples.h"

namespace buoyd::test {

/// Buoys of any name for the replay server, whose sea and place a test decides. Their waves come from the west.
class ScriptedBuoys final : public replay::Provider {
 public:
  /// Nothing: the buoy sent no sample then, or it has not reached the service yet.
  std::function<std::optional<double>(Time)> height = [](Time) { return 2.0; };
  std::function<Position(Time)> position = [](Time) { return Position{44.5, -124.25}; };
  Duration step = 30min;

  /// Answers the poll's requests.
  void serve(FakePoll& poll) const {
    poll.server = [this, &poll](const HttpRequest& request) { return answer_as_provider(*this, request, poll.time); };
  }

  [[nodiscard]] std::optional<std::vector<replay::BuoySample>> samples(const std::string& /*buoy*/, Period period,
                                                                       const Grid& grid) const override {
    std::vector<replay::BuoySample> found;
    for (Time time = period.from + (step - period.from.time_since_epoch() % step) % step; time <= period.to;
         time += step) {
      const auto hm0_m = height(time);
      if (!hm0_m) continue;
      Spectrum spectrum = sea(time, *hm0_m, grid).spectrum;
      spectrum.moments.assign(grid->size(), Moments{0, -0.9F, -0.7F, 0});
      found.push_back({time, position(time), std::move(spectrum), 8, 270});
    }
    return found;
  }

  [[nodiscard]] std::optional<std::string> file(const std::string& /*path*/, Time /*now*/,
                                                std::size_t /*wanted_bytes*/) const override {
    return std::nullopt;
  }
  [[nodiscard]] std::shared_ptr<const Dataset> dataset(const std::string& /*path*/, Time /*now*/) const override {
    return nullptr;
  }
};

/// A height of 2 m in the period, and no sample outside it.
inline auto deployed(Period period) {
  return [period](Time time) { return period.contains(time) ? std::optional{2.0} : std::nullopt; };
}

}  // namespace buoyd::test
