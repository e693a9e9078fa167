#pragma once

#include <span>
#include <string>

#include "app/common/document.h"
#include "app/validation/validation.h"

/// How the models did in storms, for people and for programs. A table of several results names each row's model.
namespace buoyd {

/// `storm_skill`, `storm_rows` and `storm_leads`.
[[nodiscard]] Json storms_json(const Validation& result);

/// Empty if the model and the buoy share no time.
[[nodiscard]] std::string storm_sentence(const Validation& result);

[[nodiscard]] Table storm_skill_table(std::span<const Validation> results);
[[nodiscard]] Table storm_leads_table(std::span<const Validation> results);
/// Every storm, oldest first.
[[nodiscard]] Table storms_table(std::span<const Validation> results);
/// For each model, the ten in which the buoy was highest.
[[nodiscard]] Table highest_storms_table(std::span<const Validation> results);

}  // namespace buoyd
