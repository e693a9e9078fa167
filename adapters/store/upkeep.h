#pragma once

#include "store/database.h"

namespace buoyd::store {

/// A compact copy of one state of the database, taken while others write. It gets its name only once it is whole and
/// on the disk.
void back_up(Database& database, const std::filesystem::path& copy);

/// What is wrong with the file's structure or with how its tables agree; empty if nothing is.
[[nodiscard]] std::vector<std::string> find_damage(Database& database);

}  // namespace buoyd::store
