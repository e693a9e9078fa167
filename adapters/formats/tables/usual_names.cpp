#include "formats/tables/usual_names.h"

#include <algorithm>

#include "text/written_units.h"

namespace buoyd::tables {

UsualNames::UsualNames(const std::vector<std::string>& names) {
  for (const std::string& name : names) header_.headings.push_back({plain_words(name)});
}

std::optional<ColumnName> UsualNames::find(std::string_view name) const {
  const ColumnName found = name_of_column({plain_words(name)}, header_);
  const bool is_whole = found.unknown_end.empty() && found.point.empty();
  return found.meaning.holds_numbers() && is_whole ? std::optional{found} : std::nullopt;
}

std::optional<ColumnMeaning> users_meaning(std::string_view name, const BulkOptions& options) {
  const auto is_it = [plain = plain_name(name)](const std::string& other) { return plain_name(other) == plain; };
  if (std::ranges::any_of(options.skipped_columns, is_it)) return ColumnMeaning{};
  const auto mapping = std::ranges::find_if(options.columns, is_it, &ColumnMapping::column);
  return mapping == options.columns.end() ? std::nullopt : std::optional{parse_column_meaning(mapping->meaning)};
}

}  // namespace buoyd::tables
