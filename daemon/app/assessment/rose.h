#pragma once

#include "app/assessment/topic_result.h"
#include "assessment/rose.h"

namespace buoyd {

/// `class_edges` are those that the rose was made with.
[[nodiscard]] Table rose_table(const std::vector<RoseSector>& rose, std::span<const double> class_edges,
                               std::string_view unit);
[[nodiscard]] Chart rose_chart(std::string_view title, const Table& table);

}  // namespace buoyd
