#pragma once

#include <cstdint>

#include "app/common/document.h"
#include "app/common/query_context.h"
#include "store/silences.h"

namespace buoyd {

/// Stores the silence, and says so. Throws UsageError for a rule that the config does not have.
[[nodiscard]] Document start_silence(const QueryContext& context, const store::Silence& silence);
/// Throws NotFound.
[[nodiscard]] Document end_silence(const QueryContext& context, std::int64_t id);

}  // namespace buoyd
