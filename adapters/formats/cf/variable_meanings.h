#pragma once

#include "formats/cf/flag_variable.h"
#include "formats/common/column_meaning.h"
#include "formats/common/format.h"

namespace buoyd::cf {

/// What a variable holds, and how its numbers become ours: `value * scale + offset`.
struct VariableMeaning {
  const Variable* variable = nullptr;
  ColumnMeaning meaning{};
  double scale = 1;
  double offset = 0;
  int rank = 0;  ///< Of several that give one quantity, the lowest that has a value counts.
};

/// A vector that a file gives by its parts towards east and north.
struct VectorMeaning {
  VariableMeaning east{};
  VariableMeaning north{};
  Quantity direction{};
};

struct VariableMeanings {
  std::vector<VariableMeaning> scalars{};  ///< Wave heights first, and within a quantity by rank.
  std::vector<VectorMeaning> vectors{};
  std::vector<FlagVariable> flags{};  ///< Those that the user has named as `qc`.
  std::vector<std::string> remarks{};
};

/// By the user's word, else by standard name, else by the names that tables have. Throws InputError for a wave
/// parameter in an unknown unit.
[[nodiscard]] VariableMeanings variable_meanings(const Dataset& dataset, const BulkOptions& options);

/// The same for a dry run, with a line for each variable.
[[nodiscard]] std::vector<ColumnUse> variable_uses(const Dataset& dataset, const ReadOptions& options);

}  // namespace buoyd::cf
