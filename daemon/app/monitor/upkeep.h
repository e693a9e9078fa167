#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "app/common/document.h"
#include "app/common/query_context.h"

namespace buoyd {

/// It is a folder, or ends with a slash.
[[nodiscard]] bool names_folder(const std::filesystem::path& target);
/// Copies the database to the file, or under a dated name into the folder, and returns the copy's path. With `keep`,
/// only so many of the folder's dated copies stay. Throws UsageError rather than overwrite a file.
[[nodiscard]] std::filesystem::path make_backup(const QueryContext& context, const std::filesystem::path& target,
                                                std::optional<std::size_t> keep);
[[nodiscard]] Document backup_document(const std::filesystem::path& copy);

[[nodiscard]] Document database_check_document(const QueryContext& context, const std::vector<std::string>& damage,
                                               const std::vector<Station>& stations);
[[nodiscard]] Document recomputed_document(const QueryContext& context, const std::vector<Station>& stations);

}  // namespace buoyd
