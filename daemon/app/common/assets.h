#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace buoyd {

/// A file of web/assets, or ECharts, built into the binary.
struct Asset {
  std::string_view name;
  std::string_view bytes;
};

/// Defined in a source file that cmake/Assets.cmake writes.
[[nodiscard]] std::span<const Asset> assets();

[[nodiscard]] inline std::optional<std::string_view> find_asset(std::string_view name) {
  for (const Asset& asset : assets()) {
    if (asset.name == name) return asset.bytes;
  }
  return std::nullopt;
}

}  // namespace buoyd
