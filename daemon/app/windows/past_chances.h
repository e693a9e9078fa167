#pragma once

#include "app/common/query_context.h"
#include "windows/observed.h"

namespace buoyd {

/// How the chances announced over the last year turned out.
[[nodiscard]] ChanceScore score_of(const QueryContext& context, const Station& station, const Activity& activity);

}  // namespace buoyd
