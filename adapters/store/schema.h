#pragma once

#include "store/database.h"

namespace buoyd::store {

/// The version that this release writes.
[[nodiscard]] int schema_version();

/// 0 for an empty file. Throws StoreError for another program's database or a later release's.
[[nodiscard]] int recognised_version(Database& database);

/// Applies the missing migrations, each in a transaction that also raises the version.
void migrate(Database& database, int up_to = schema_version());

/// Small facts about the database as a whole; empty if unset.
[[nodiscard]] std::string property(Database& database, std::string_view name);
void set_property(Database& database, std::string_view name, std::string_view value);

}  // namespace buoyd::store
