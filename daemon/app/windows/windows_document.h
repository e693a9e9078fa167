#pragma once

#include "app/common/document.h"
#include "app/windows/plan.h"

namespace buoyd {

/// `yes`, `no` or `unknown`.
[[nodiscard]] std::string_view name_of(Truth truth);

/// For each activity: whether it is workable now, the windows ahead, and how past chances turned out.
[[nodiscard]] Document windows_document(const QueryContext& context, const Station& station,
                                        const std::vector<Activity>& activities);

/// The announced windows of the stations as an iCalendar feed, from a week ago on. Cancelled ones stay in it as such.
[[nodiscard]] std::string windows_calendar(const QueryContext& context, const std::vector<Station>& stations);

}  // namespace buoyd
