#pragma once

#include "store/database.h"

namespace buoyd::store {

struct Silence {
  std::int64_t id = 0;
  std::string rule;     ///< Empty: any.
  std::string station;  ///< Empty: any.
  Time created;
  Time until;
  std::string comment;
};

/// Returns its id.
std::int64_t add_silence(Database& database, const Silence& silence);
/// False if there is no such silence.
bool remove_silence(Database& database, std::int64_t id);
[[nodiscard]] std::vector<Silence> silences_in_force(Database& database, Time now);

}  // namespace buoyd::store
