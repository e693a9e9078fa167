#pragma once

#include "app/windows/plan.h"

/// The sentences about windows that messages, commands and the calendar share.
namespace buoyd {

/// `Hm0 up to 1.20 m against a limit of 1.5`.
[[nodiscard]] std::string describe_binding(const Binding& binding);

/// `Chance 86%.`, or that none can be given yet.
[[nodiscard]] std::string describe_chance(std::optional<double> chance, const Activity& activity);

/// `gfs 12Z, corrected by the buoy`.
[[nodiscard]] std::string describe_source(const JobForecast& job_forecast);

/// `Tue 8 Mar 06:00 to Wed 9 Mar 02:00 PST (20 h)`.
[[nodiscard]] std::string describe_spell(const Spell& spell, const Zone& zone);

[[nodiscard]] bool is_corrected(const JobForecast& job_forecast);

}  // namespace buoyd
