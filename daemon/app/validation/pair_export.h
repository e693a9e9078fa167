#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "app/common/document.h"
#include "app/validation/pair_rows.h"

/// The pairs in each form. CSV, JSON and NetCDF have the same names: `time`, `station`, `model`, `cycle`, `lead_h`,
/// then for each quantity such as `hm0_m_model`, `hm0_m_corrected` and `hm0_m_buoy`, and last `model_estimated` and
/// `buoy_estimated`.
namespace buoyd {

[[nodiscard]] std::string pairs_csv(std::span<const ModelPairs> all, const std::vector<Quantity>& quantities);

/// The object `head`, which must not be empty, with the rows added as `pair_rows`.
[[nodiscard]] std::string pairs_json_text(const Json& head, std::span<const ModelPairs> all,
                                          const std::vector<Quantity>& quantities);

/// For people: without the columns that are empty throughout.
[[nodiscard]] std::string pairs_aligned_text(const QueryContext& context, std::span<const ModelPairs> all,
                                             const PairRequest& request);

/// There must be a row. Throws Error.
void write_pairs_netcdf(const QueryContext& context, std::span<const ModelPairs> all, const PairRequest& request,
                        const std::filesystem::path& path);

}  // namespace buoyd
