#include "app/validation/pairs_chart.h"

#include <algorithm>

namespace buoyd {
namespace {

constexpr std::size_t most_pairs_shown = 1200;
constexpr std::int64_t most_ratio_steps = 400;

}  // namespace

Json pairs_json(const Validation& result, Quantity quantity, Duration window) {
  Json json{{"quantity", name_of(quantity)},
            {"window", format_duration(window)},
            {"sample", Json::array()},
            {"rolling", Json::array()}};
  const QuantitySkill* entry = result.of(quantity);
  if (entry == nullptr) return json;
  const auto& pairs = entry->pairs;
  for (std::size_t i = 0; i < pairs.size(); i += (pairs.size() - 1) / most_pairs_shown + 1) {
    json["sample"].push_back({format_time(pairs[i].time), number(pairs[i].buoy), number(pairs[i].model)});
  }
  const Duration step = std::max<Duration>(1h, (pairs.back().time - pairs.front().time) / most_ratio_steps);
  for (Time end = pairs.front().time + (pairs.back().time - pairs.front().time) % step; end <= pairs.back().time;
       end += step) {
    const Skill skill = rolling_skill(quantity, pairs, end, window).value_or(Skill{});
    json["rolling"].push_back({format_time(end), number(skill.ratio), number(skill.bias)});
  }
  return json;
}

}  // namespace buoyd
