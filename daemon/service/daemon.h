#pragma once

#include "app/ingest/startup.h"
#include "config/config.h"
#include "net/clock.h"

namespace buoyd {

struct DaemonOptions {
  /// Gives the config, at the start and again on SIGHUP.
  std::function<Config()> load_config;
  const Clock* clock = nullptr;
  bool once = false;

  /// For the demo: the same clock, which the daemon then drives.
  SteppedClock* driven_clock = nullptr;
  double speed = 1;
  std::optional<Time> end;   ///< When the driven clock gets here, it slows to real time,
  bool stop_at_end = false;  ///< or the daemon stops.
  DemoMode demo = DemoMode::none;
};

/// Holds back SIGINT, SIGTERM and SIGHUP, in this thread and those it starts, until the daemon's loop can take them.
void block_stop_signals();

/// Runs until it is stopped. Returns the exit status.
[[nodiscard]] int run_daemon(const DaemonOptions& options);

}  // namespace buoyd
