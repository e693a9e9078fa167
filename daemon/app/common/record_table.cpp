#include "app/common/record_table.h"

#include <fmt/format.h>

#include "base/strings.h"
#include "text/numbers.h"

namespace buoyd {
namespace {

constexpr std::size_t flush_bytes = std::size_t{1} << 16U;

std::size_t width_of(Quantity quantity) {
  return std::max<std::size_t>(7, info(quantity).name.size());
}

void append_csv_cell(std::string& text, const Json& cell) {
  if (cell.is_number()) append_number(text, cell.get<double>());
  if (cell.is_string()) text += csv_text(cell.get_ref<const std::string&>());
  if (cell.is_boolean()) text += dump(cell);
  if (!cell.is_array()) return;
  // A list, such as a spectrum, shares one cell.
  for (std::size_t i = 0; i < cell.size(); ++i) {
    if (i > 0) text += ' ';
    text += cell[i].is_string()   ? cell[i].get<std::string>()
            : cell[i].is_number() ? format_number(cell[i].get<double>())
                                  : "nan";
  }
}

}  // namespace

std::vector<Json> estimate_cells(QuantitySet estimated) {
  std::vector<Json> cells;
  cells.emplace_back(!estimated.empty());
  cells.emplace_back(estimated.names());
  return cells;
}

std::string estimated_labels(QuantitySet estimated) {
  std::vector<std::string> labels;
  for (const Quantity quantity : wave_parameters) {
    if (estimated.contains(quantity)) labels.emplace_back(info(quantity).label);
  }
  if (labels.size() < 2) return join(labels, "");
  return join({labels.begin(), labels.end() - 1}, ", ") + " and " + labels.back();
}

Json sea_state_json(const SeaState& state) {
  Json json{{"time", format_time(state.time)}};
  for (const Quantity quantity : quantities_from(Origin::sea_state))
    json[name_of(quantity)] = number(state.values[quantity]);
  json["qc"] = static_cast<int>(state.qc);
  json["qc_reason"] = text_or_null(state.qc_reason);
  json["estimated"] = !state.estimated.empty();
  json["estimated_values"] = state.estimated.names();
  return json;
}

RecordWriter::RecordWriter(OutputFormat format, std::vector<Quantity> values, std::vector<std::string> trailing,
                           Output output)
    : format_(format), values_(std::move(values)), trailing_(std::move(trailing)), output_(std::move(output)) {
  if (format_ == OutputFormat::json) {
    buffer_ = "[";
    return;
  }
  const bool csv = format_ == OutputFormat::csv;
  buffer_ = csv ? "time" : fmt::format("{:20}", "time");
  for (const Quantity quantity : values_)
    buffer_ += csv ? "," + name_of(quantity) : fmt::format("  {:>{}}", info(quantity).name, width_of(quantity));
  for (const auto& name : trailing_) buffer_ += (csv ? "," : "  ") + name;
  buffer_ += '\n';
}

void RecordWriter::append_csv(Time time, const Values& values, std::span<const Json> trailing) {
  if (time != no_time) buffer_ += format_time(time);
  for (const Quantity quantity : values_) {
    buffer_ += ',';
    if (const auto value = values[quantity]) append_number(buffer_, *value);
  }
  for (const Json& cell : trailing) append_csv_cell(buffer_ += ',', cell);
  buffer_ += '\n';
}

void RecordWriter::append_json(Time time, const Values& values, std::span<const Json> trailing) {
  buffer_ +=
      fmt::format(R"({}{{"time":{})", empty_ ? "\n" : ",\n", time == no_time ? "null" : '"' + format_time(time) + '"');
  for (const Quantity quantity : values_) {
    const auto value = values[quantity];
    buffer_ += fmt::format(R"(,"{}":{})", info(quantity).name, value ? format_number(*value) : "null");
  }
  for (std::size_t i = 0; i < trailing.size(); ++i)
    buffer_ += fmt::format(R"(,"{}":{})", trailing_[i], dump(trailing[i]));
  buffer_ += '}';
}

void RecordWriter::append_aligned(Time time, const Values& values, std::span<const Json> trailing) {
  buffer_ += fmt::format("{:20}", time == no_time ? "-" : format_time(time));
  for (const Quantity quantity : values_) {
    const auto value = values[quantity];
    buffer_ += fmt::format("  {:>{}}", value ? fmt::format("{:.{}f}", *value, info(quantity).decimals) : "-",
                           width_of(quantity));
  }
  for (std::size_t i = 0; i < trailing.size(); ++i) {
    std::string cell = trailing[i].is_string() ? trailing[i].get<std::string>() : "";
    if (cell.empty()) append_csv_cell(cell, trailing[i]);
    buffer_ += fmt::format("  {:{}}", cell, trailing_[i].size());
  }
  buffer_.erase(buffer_.find_last_not_of(' ') + 1) += '\n';
}

void RecordWriter::write(Time time, const Values& values, std::span<const Json> trailing) {
  if (format_ == OutputFormat::csv) append_csv(time, values, trailing);
  if (format_ == OutputFormat::json) append_json(time, values, trailing);
  if (format_ == OutputFormat::table) append_aligned(time, values, trailing);
  empty_ = false;
  if (buffer_.size() >= flush_bytes) flush();
}

void RecordWriter::write(const SeaState& state, std::vector<Json> more) {
  const std::array quality{Json(static_cast<int>(state.qc)), text_or_null(state.qc_reason)};
  if (more.empty()) return write(state.time, state.values, quality);
  more.insert(more.begin(), quality.begin(), quality.end());
  write(state.time, state.values, more);
}

void RecordWriter::finish() {
  if (format_ == OutputFormat::json) buffer_ += "\n]\n";
  flush();
}

RecordWriter RecordWriter::for_part(bool is_first, Output output) const {
  RecordWriter part(format_, values_, trailing_, std::move(output));
  part.buffer_.clear();
  part.empty_ = is_first;
  return part;
}

void RecordWriter::flush() {
  output_(buffer_);
  buffer_.clear();
}

}  // namespace buoyd
