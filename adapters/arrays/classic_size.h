#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace buoyd {

/// How long a classic NetCDF file must be to hold what its header declares; libnetcdf does not tell.
/// Nothing if the header is itself cut or damaged.
[[nodiscard]] std::optional<std::uint64_t> classic_file_size(std::string_view header);

}  // namespace buoyd
