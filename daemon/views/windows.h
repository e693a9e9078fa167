#pragma once

#include "query/windows.h"
#include "views/document.h"

namespace buoyd {

/// `yes`, `no` or `unknown`.
[[nodiscard]] std::string_view name_of(Truth truth);

/// For each activity: whether it is workable now, the windows ahead, and how past chances turned out.
[[nodiscard]] Document windows_document(const Scope& scope, const Station& station,
                                        const std::vector<Activity>& activities);

/// The announced windows of the stations as an iCalendar feed, from a week ago on. Cancelled ones stay in it as such.
[[nodiscard]] std::string windows_calendar(const Scope& scope, const std::vector<Station>& stations);

}  // namespace buoyd
