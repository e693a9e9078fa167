#pragma once

#include <span>

namespace buoyd::store {

/// The SQL that takes a database from version i to i + 1. A released one is never edited: add another.
[[nodiscard]] std::span<const char* const> migrations();

}  // namespace buoyd::store
