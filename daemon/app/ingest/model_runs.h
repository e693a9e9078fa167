#pragma once

#include <memory>

#include "config/config.h"
#include "sources/feed.h"

/// Feeds of the user's own model runs, in any format that `import` reads. Each file is one run, whose cycle is its
/// first time unless it states one or the model is a hindcast.
namespace buoyd {

/// A file is taken once nothing has it open for writing and it has been left alone for the model's `settle` time, and
/// again whenever it changes. Hidden files, and those named like `.tmp` or `.part`, are passed over.
[[nodiscard]] std::unique_ptr<Feed> folder_feed(const ModelConfig& model);

[[nodiscard]] std::unique_ptr<Feed> url_feed(const ModelConfig& model);

}  // namespace buoyd
