#include "formats/tables/bulk_series.h"

#include "base/strings.h"
#include "formats/common/format.h"
#include "formats/tables/table_layout.h"
#include "formats/tables/table_merger.h"

namespace buoyd::tables {
namespace {

OpenText opener_of(const Input& input) {
  return [&input] { return TextStream::of_file(input.path, input.name); };
}

/// A series often comes as one file for each quantity. A file that is refused does not stop the others.
void read_tables(std::span<const Input> inputs, const BatchReceiver& receive) {
  TableMerger merger;
  std::vector<std::string> failures;
  for (const Input& input : inputs) {
    try {
      merger.add(opener_of(input), input.name, input.options.bulk);
    } catch (const InputError& error) {
      failures.emplace_back(error.what());
    }
  }
  merger.finish(receive);
  if (!failures.empty()) throw InputError(join(failures, "; "));
}

void read_one_table(const Input& input, const BatchReceiver& receive) {
  read_tables({&input, 1}, receive);
}

std::vector<ColumnUse> columns_of_table(const Input& input) {
  TimeTable table(opener_of(input), input.options.bulk);
  const TableLayout layout = lay_out(table, input.options.bulk.point);
  std::vector<ColumnUse> uses;
  for (std::size_t column = 0; column < layout.uses.size(); ++column)
    uses.push_back({table.headings()[column].written, layout.uses[column]});
  return uses;
}

}  // namespace

std::vector<Batch> parse_bulk_series(std::string_view text, const std::string& source, const BulkOptions& options) {
  TableMerger merger;
  merger.add([&] { return TextStream::of_bytes(text, source); }, source, options);
  std::vector<Batch> batches;
  merger.finish([&](Batch piece) {
    const bool continues = !batches.empty() && !piece.cycle && !batches.back().from_model && !batches.back().cycle &&
                           batches.back().report_kind == piece.report_kind;
    continues ? append(batches.back(), std::move(piece)) : batches.push_back(std::move(piece));
  });
  return batches;
}

}  // namespace buoyd::tables

namespace buoyd {

Format bulk_series_format() {
  return {.name = "CSV with a time column",
          .recognise = &tables::TimeTable::recognise,
          .read = &tables::read_one_table,
          .read_together = &tables::read_tables,
          .columns = &tables::columns_of_table};
}

}  // namespace buoyd
