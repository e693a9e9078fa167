#pragma once

#include <string>
#include <vector>

#include <spdlog/spdlog.h>

namespace buoyd {

/// Something that a decision wants logged.
struct LogLine {
  spdlog::level::level_enum level = spdlog::level::info;
  std::string text{};
};

inline void write_to_log(const std::vector<LogLine>& lines) {
  for (const LogLine& line : lines) spdlog::log(line.level, "{}", line.text);
}

}  // namespace buoyd
