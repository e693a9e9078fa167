#include "app/validation/periods.h"

#include <algorithm>

namespace buoyd {

void widen(std::optional<Period>& covered, std::optional<Period> more) {
  if (!more) return;
  covered = covered ? Period{std::min(covered->from, more->from), std::max(covered->to, more->to)} : *more;
}

std::string covered_dates(std::optional<Period> covered) {
  return covered ? format_date(covered->from) + " to " + format_date(covered->to) : "no pairs";
}

Json covered_json(std::optional<Period> covered) {
  return {{"from", covered ? Json(format_time(covered->from)) : Json()},
          {"to", covered ? Json(format_time(covered->to)) : Json()}};
}

}  // namespace buoyd
