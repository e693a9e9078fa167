#pragma once

#include "formats/ndbc/spectra.h"

/// Yearly files all have the same header, so which is which must be worked out from their names or their numbers.
namespace buoyd::ndbc {

/// From a name such as `41010d2019.txt.gz`, or a folder such as `swdir/`.
[[nodiscard]] std::optional<Role> role_from_path(std::string_view path);

/// The role that the header states; else the path's, unless the numbers contradict it. Failing both, the numbers tell
/// a density from the rest, which comes back as `alpha1` or `r1` with `certain` false.
struct RoleGuess {
  Role role;
  bool certain;
};
[[nodiscard]] RoleGuess guess_role(const BandTable& table);

/// Puts the tables of one period in their places. Throws InputError where the numbers cannot settle it.
[[nodiscard]] SpectralSet arrange(std::vector<BandTable> tables);

/// The complaint about a file of directions that comes alone.
[[nodiscard]] std::string lacks_density(const std::string& source);

}  // namespace buoyd::ndbc
