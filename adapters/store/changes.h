#pragma once

#include "store/database.h"

/// A short log of what has changed, which lets event streams resume and follow other processes.
namespace buoyd::store {

enum class ChangeKind : std::uint8_t { record, report, forecast, message, feed };

/// As it is stored, and as event streams name it.
[[nodiscard]] std::string_view name_of(ChangeKind kind);

struct Change {
  std::int64_t id = 0;
  ChangeKind kind = ChangeKind::record;
  std::string station;

  [[nodiscard]] bool is_of_data() const { return kind != ChangeKind::message && kind != ChangeKind::feed; }
};

void note_change(Database& database, ChangeKind kind, std::string_view station);
[[nodiscard]] std::vector<Change> changes_after(Database& database, std::int64_t id);
[[nodiscard]] std::int64_t newest_change(Database& database);

}  // namespace buoyd::store
