#pragma once

#include <string>
#include <vector>

#include "sources/source.h"

/// The config keys that say where the user's own files are and how they are read, for feeds and models alike.
namespace buoyd {

/// Those keys and `poll`, followed by the source's own.
[[nodiscard]] std::vector<std::string> file_keys_and(const std::vector<std::string>& own_keys);

void read_file_keys(const TomlSection& section, ReadOptions& reading);

/// For a `[[station.feed]]`. Also notes in the settings whether the columns show it to be a power log.
[[nodiscard]] ReadOptions read_feed_file_keys(const TomlSection& section, FeedSettings& feed);

/// The `url` of an entry that names its own server. It may hold a key, so it must never be shown.
[[nodiscard]] std::string read_own_url(const TomlSection& section);

/// That URL, or its path on the server that stands in for all of the source's.
[[nodiscard]] std::string url_to_ask(const std::string& own_url, const FeedContext& context);

}  // namespace buoyd
