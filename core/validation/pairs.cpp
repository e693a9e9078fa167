#include "validation/pairs.h"

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"

namespace buoyd {

ValidatedValues::ValidatedValues(const Values& values, QuantitySet estimated) {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    values_[i] = static_cast<float>(values[validated_quantities[i]].value_or(std::nan("")));
    if (estimated.contains(validated_quantities[i])) estimated_ |= 1U << i;
  }
}

bool ValidatedValues::is_estimated(Quantity quantity) const {
  const auto index = std::ranges::find(validated_quantities, quantity) - validated_quantities.begin();
  return (estimated_ >> index & 1U) != 0;
}

std::optional<double> ValidatedValues::operator[](Quantity quantity) const {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (validated_quantities[i] == quantity && !std::isnan(values_[i])) return values_[i];
  }
  return std::nullopt;
}

void ValidatedValues::set(Quantity quantity, double value) {
  values_.at(static_cast<std::size_t>(std::ranges::find(validated_quantities, quantity) -
                                      validated_quantities.begin())) = static_cast<float>(value);
}

std::vector<Pair> pairs_of(std::span<const MatchedRecord> matches, Quantity quantity) {
  std::vector<Pair> pairs;
  pairs.reserve(matches.size());
  for (const MatchedRecord& match : matches) {
    const auto model = match.model[quantity];
    const auto buoy = match.buoy[quantity];
    if (model && buoy) pairs.push_back({match.time, *model, *buoy});
  }
  return pairs;
}

std::string LeadBin::text() const {
  if (from < 0h) return "all";
  const bool in_days = from >= 24h && from % 24h == 0h && to % 24h == 0h;
  return in_days ? fmt::format("{}-{}d", from / 24h, to / 24h)
                 : fmt::format("{:g}-{:g}h", in_hours(from), in_hours(to));
}

std::vector<LeadBin> standard_lead_bins() {
  std::vector<LeadBin> bins{{0h, 6h}, {6h, 24h}};
  for (int day = 1; day <= 16; ++day) bins.push_back({Days{day}, Days{day + 1}});
  return bins;
}

LeadBin parse_lead_bin(std::string_view text) {
  const std::string lowered = lower(trim(text));
  if (lowered == "all") return LeadBin::all();
  const auto lead = [&](std::string_view part) {
    return parse_duration(parse_number(part) ? fmt::format("{}{}", part, lowered.ends_with('d') ? "d" : "h")
                                             : std::string(part));
  };
  const auto ends = split(lowered, '-');
  const auto from = lead(ends.front());
  const auto to = lead(ends.back());
  if (from && to && ends.size() == 2 && *from < *to) return {*from, *to};
  for (const LeadBin& bin : standard_lead_bins()) {
    if (from && ends.size() == 1 && *from < bin.to) return bin;
  }
  throw UsageError(fmt::format("{} is not a range of lead times; write 0-6h, 6-24h, 2-3d or all", excerpt(text)));
}

}  // namespace buoyd
