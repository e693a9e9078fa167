#pragma once

#include <algorithm>
#include <array>

#include "store/database.h"

namespace buoyd::store {

/// How an enum's values are spelt in a column, in the enum's order. For the store's own files.
template <class Enum, std::size_t Count>
struct EnumNames {
  std::array<std::string_view, Count> names;

  [[nodiscard]] std::string_view name(Enum value) const { return names.at(static_cast<std::size_t>(value)); }

  [[nodiscard]] Enum value(std::string_view name) const {
    const auto found = std::ranges::find(names, name);
    if (found == names.end())
      throw StoreError("the database holds the unknown word \"" + std::string(name) + "\"; restore a backup");
    return static_cast<Enum>(found - names.begin());
  }
};

}  // namespace buoyd::store
