#include "data/report.h"

#include <utility>
#include <algorithm>

namespace buoyd {

const ValueFlag* Report::find_flag(Quantity quantity) const {
  const auto found = std::ranges::find(flags, quantity, &ValueFlag::quantity);
  return found == flags.end() ? nullptr : &*found;
}

Flag Report::flag_of(Quantity quantity) const {
  const ValueFlag* found = find_flag(quantity);
  return found == nullptr ? Flag::pass : found->flag;
}

void Report::add_flag(Quantity quantity, Flag flag, std::string reason) {
  if (!values[quantity] || find_flag(quantity) != nullptr) return;
  flags.insert(std::ranges::lower_bound(flags, quantity, {}, &ValueFlag::quantity),
               {quantity, flag, std::move(reason)});
}

Flag Report::worst_flag() const {
  return flags.empty() ? Flag::pass : std::ranges::max_element(flags, {}, &ValueFlag::flag)->flag;
}

std::string Report::reasons() const {
  std::string text;
  for (const ValueFlag& each : flags) text += (text.empty() ? "" : "; ") + name_of(each.quantity) + ": " + each.reason;
  return text;
}

Values Report::usable_values() const {
  Values kept = values;
  for (const ValueFlag& each : flags) {
    if (!usable(each.flag)) kept.set(each.quantity, std::nullopt);
  }
  return kept;
}

}  // namespace buoyd
