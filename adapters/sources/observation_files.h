#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/common/options.h"
#include "sources/feed.h"

/// A station's measurements from files and replies, in any format that `import` reads.
namespace buoyd {

/// One file, or the files of one of NDBC's spectral sets. Messages name each by its path below `folder`.
/// Throws InputError, also for a model's output. A file that is refused midway gives nothing.
[[nodiscard]] std::vector<Batch> read_observation_files(const std::vector<std::filesystem::path>& files,
                                                        const std::filesystem::path& folder,
                                                        const ReadOptions& options);

/// The same for a file's bytes.
[[nodiscard]] std::vector<Batch> read_observations(std::string_view bytes, const std::string& name,
                                                   const ReadOptions& options);

/// The options, with the station's position and depth for files that hold several places or state no depth.
[[nodiscard]] ReadOptions options_at(ReadOptions options, const StoredStationInfo& station);

/// Plain text up to its last line end, since a logger may be in the middle of a line. Nothing for packed, binary or
/// JSON data, which cannot be read in part.
[[nodiscard]] std::optional<std::string_view> whole_lines(std::string_view bytes);

/// The first time after `now`. Such rows are set aside, so their file has to be read again then.
[[nodiscard]] std::optional<Time> first_time_ahead(const std::vector<Batch>& batches, Time now);

/// Stores them as data that a later reading may revise. Their position and depth only fill the station's blanks,
/// because a station's feeds may come from instruments that lie apart.
Task<> store_observations(Poll& poll, std::vector<Batch>& batches);

/// Changes with any option that changes what is read. A receipt holds it, so that a corrected config reads again.
[[nodiscard]] std::string describe_options(const ReadOptions& options);

}  // namespace buoyd
