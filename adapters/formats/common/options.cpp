#include "formats/common/options.h"

#include "base/errors.h"
#include "base/strings.h"
#include "formats/common/column_meaning.h"

namespace buoyd {

DateOrder date_order_named(std::string_view name) {
  if (name.empty()) return DateOrder::unknown;
  if (lower(name) == "dmy") return DateOrder::day_first;
  if (lower(name) == "mdy") return DateOrder::month_first;
  throw UsageError("the date order must be dmy or mdy, not " + excerpt(name));
}

ColumnMapping column_mapping(std::string column, std::string meaning) {
  std::ignore = parse_column_meaning(meaning);
  return {std::move(column), std::move(meaning)};
}

bool means_towards(std::string_view name) {
  if (lower(name) != "from" && lower(name) != "towards")
    throw UsageError("directions must be from or towards, not " + excerpt(name));
  return lower(name) == "towards";
}

}  // namespace buoyd
