#include "cli/commands.h"

namespace buoyd {

const std::vector<Command>& commands() {
  static const std::vector<Command> all{run_command(),      demo_command(),      check_command(),    status_command(),
                                        params_command(),   import_command(),    backfill_command(), stations_command(),
                                        db_command(),       manual_command(),    export_command(),   validate_command(),
                                        forecast_command(), calibrate_command(), windows_command(),  backtest_command(),
                                        unblock_command(),  alerts_command(),    assess_command(),   report_command()};
  return all;
}

}  // namespace buoyd
