#include "rules/condition.h"

#include <fmt/format.h>

#include "base/geometry.h"
#include "base/strings.h"

namespace buoyd {

std::string Term::describe(double value) const {
  if (is_duration()) return describe_duration(Duration{std::llround(value)});
  if (kind == Kind::ratio || kind == Kind::contradiction) return fmt::format("{:.2f}", value);
  if (kind == Kind::energy) return fmt::format("{:.0f} {}", value, replace_all(info(quantity).unit, "kW", "kWh"));
  return describe_value(quantity, value);
}

std::string Comparison::describe(double value) const {
  if (unit == nullptr || unit->factor == 1) return term.describe(value);
  return fmt::format("{:.1f} {}", value / unit->factor, unit->name);
}

bool Comparison::holds(double value) const {
  switch (op) {
    case Operator::less:
      return value < limit;
    case Operator::less_equal:
      return value <= limit;
    case Operator::greater:
      return value > limit;
    case Operator::greater_equal:
      return value >= limit;
    case Operator::in_sector:
      return sector_end - limit >= 360 || wrap_degrees(value - limit) <= wrap_degrees(sector_end - limit);
  }
  return false;
}

Truth evaluate(const Condition& condition, const Reader& read) {
  Truth truth = Truth::yes;
  for (const Comparison& comparison : condition) {
    const auto reading = read(comparison.term);
    if (!reading) {
      truth = Truth::unknown;
    } else if (!comparison.holds(reading->value)) {
      return Truth::no;
    }
  }
  return truth;
}

Reader trusted_only(Reader read) {
  return [read = std::move(read)](const Term& term) {
    const auto reading = read(term);
    return reading && !reading->suspect ? reading : std::nullopt;
  };
}

std::string describe_readings(const Condition& condition, const Reader& read) {
  std::vector<std::string> parts;
  for (const Comparison& comparison : condition) {
    const Term& term = comparison.term;
    const std::string label = term.kind == Term::Kind::value ? std::string(info(term.quantity).label) : term.text();
    const auto reading = read(term);
    std::string part = fmt::format("{} {}", label, reading ? comparison.describe(reading->value) : "unknown");
    if (reading && reading->reported) part += " (as reported by the station; no fresh spectrum)";
    if (reading && !reading->remark.empty()) part += fmt::format(" ({})", reading->remark);
    if (reading && reading->suspect && reading->remark.empty()) part += " (suspect)";
    if (parts.empty() || parts.back() != part) parts.push_back(std::move(part));
  }
  return join(parts, ", ");
}

}  // namespace buoyd
