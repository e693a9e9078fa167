#pragma once

#include "formats/tables/table_header.h"

/// A table is refused with all its doubts at once, each with the option that settles it.
namespace buoyd::tables {

/// `--column 'Hs (ft)=hm0_m:ft'`, ready for a shell.
[[nodiscard]] std::string column_option(const Heading& heading, std::string_view meaning);

/// One message, which also says how a config file spells the options.
[[nodiscard]] std::string describe_doubts(const std::vector<std::string>& doubts);

}  // namespace buoyd::tables
