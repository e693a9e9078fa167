#pragma once

#include "cli/command.h"

/// Each is defined in the file of its name.
namespace buoyd {

[[nodiscard]] Command run_command();
[[nodiscard]] Command demo_command();
[[nodiscard]] Command check_command();
[[nodiscard]] Command status_command();
[[nodiscard]] Command params_command();
[[nodiscard]] Command import_command();
[[nodiscard]] Command backfill_command();
[[nodiscard]] Command stations_command();
[[nodiscard]] Command db_command();
[[nodiscard]] Command manual_command();
[[nodiscard]] Command export_command();
[[nodiscard]] Command validate_command();
[[nodiscard]] Command forecast_command();
[[nodiscard]] Command calibrate_command();
[[nodiscard]] Command windows_command();
[[nodiscard]] Command backtest_command();
[[nodiscard]] Command unblock_command();
[[nodiscard]] Command alerts_command();
[[nodiscard]] Command assess_command();
[[nodiscard]] Command report_command();

}  // namespace buoyd
