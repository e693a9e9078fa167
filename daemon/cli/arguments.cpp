#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"
#include "cli/command.h"

namespace buoyd {

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? given.at(name) : std::vector<std::string>{};
}

std::string Arguments::text(const std::string& name, const std::string& fallback) const {
  return has(name) ? given.at(name).back() : fallback;
}

std::optional<double> Arguments::number(const std::string& name, double lowest, double highest) const {
  if (!has(name)) return std::nullopt;
  const auto value = parse_number(text(name));
  if (!value || *value < lowest || *value > highest) {
    throw UsageError(
        fmt::format("{} must be a number from {:g} to {:g}, not {}", name, lowest, highest, excerpt(text(name))));
  }
  return value;
}

std::optional<Duration> Arguments::duration(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  const auto value = parse_duration(text(name));
  if (!value || *value <= 0s)
    throw UsageError(fmt::format("{} must be a duration like 90m, 12h or 7d, not {}", name, excerpt(text(name))));
  return value;
}

std::optional<Period> Arguments::span(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  const auto value = parse_period(text(name));
  if (!value) {
    throw UsageError(fmt::format("{} must be like 2022, 2022-06, 2022-06-05 or 2022-06-05T12:50Z, not {}", name,
                                 excerpt(text(name))));
  }
  return value;
}

std::optional<Time> Arguments::time(const std::string& name) const {
  const auto value = span(name);
  return value ? std::optional{value->from} : std::nullopt;
}

Period Arguments::period(const std::string& from_name, const std::string& to_name) const {
  const Period period{span(from_name).value_or(Period{}).from, span(to_name).value_or(Period{}).to};
  if (period.from > period.to) throw UsageError(fmt::format("{} is later than {}", from_name, to_name));
  return period;
}

}  // namespace buoyd
