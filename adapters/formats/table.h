#pragma once

#include <filesystem>

#include "formats/common/format.h"

namespace buoyd {

/// As much of a file's start as it takes to recognise it.
constexpr std::size_t sniffed_bytes = 16384;

/// In the order in which they are tried.
[[nodiscard]] const std::vector<Format>& formats();
[[nodiscard]] const std::vector<DatasetFormat>& dataset_formats();

/// A compact bulletin has its heights in whole feet, so it must not replace the full one that lies beside it.
[[nodiscard]] bool has_finer_twin(std::filesystem::path file);

/// Throws an InputError that lists the formats if the file is in none of them.
[[nodiscard]] const Format& format_of(const Input& input);

}  // namespace buoyd
