#pragma once

#include <string>
#include <vector>

#include "app/common/document.h"
#include "config/config.h"

namespace buoyd {

/// One attempt to send a test message to a sink.
struct SinkTrial {
  SinkConfig sink;
  sinks::Outcome outcome;

  [[nodiscard]] bool delivered() const { return outcome.kind == sinks::Outcome::Kind::delivered; }
};

/// In the config's order. Throws UsageError if the config has no sinks, or lacks one that is named.
[[nodiscard]] std::vector<SinkConfig> sinks_named(const Config& config, const Selection& wanted);
/// About the station, or if that is empty the config's first. Its id is new each time, so that no receiver drops it.
[[nodiscard]] Message test_message(const Config& config, std::string id, Time now);
[[nodiscard]] Document sink_trials_document(const std::vector<SinkTrial>& trials);

}  // namespace buoyd
