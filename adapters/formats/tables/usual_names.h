#pragma once

#include "formats/tables/column_names.h"

namespace buoyd::tables {

/// The names that tables give their quantities, for formats that have names but no such header.
class UsualNames {
 public:
  /// All the names in the file, since some mean something only beside certain others.
  explicit UsualNames(const std::vector<std::string>& names);

  /// Nothing unless the whole of the name stands for a quantity.
  [[nodiscard]] std::optional<ColumnName> find(std::string_view name) const;

 private:
  TableHeader header_;
};

/// What the user has said that the column or variable holds, if anything. A skipped one is `ignored`.
[[nodiscard]] std::optional<ColumnMeaning> users_meaning(std::string_view name, const BulkOptions& options);

}  // namespace buoyd::tables
