#include <algorithm>

#include <fmt/format.h>

#include "base/series.h"
#include "base/strings.h"
#include "formats/common/format.h"
#include "formats/common/number_block.h"
#include "formats/ww3/ww3.h"
#include "text/decode.h"

namespace buoyd::models {
namespace {

/// `yyyymmdd hhmmss lat lon 'name' nprt depth uabs udir cabs cdir`
struct Heading {
  Time time;
  ModelPoint point;
  std::vector<double> numbers;
};

std::optional<Heading> parse_heading(std::string_view line) {
  const auto parts = split(line, '\'');
  if (parts.size() != 3) return std::nullopt;
  const auto before = words(parts[0]);
  const auto place = numbers_in(parts[0]);
  const auto time = before.size() < 3 ? std::nullopt : parse_time(fmt::format("{} {:0>6}", before[0], before[1]));
  const auto after = numbers_in(parts[2]);
  if (!time || place.size() != 4 || after.size() < 4) return std::nullopt;
  return Heading{*time, {std::string(trim(parts[1])), Position{place[2], place[3]}}, after};
}

/// Rows of `i hs tp lp theta sp wf`, of which row 0 is the total.
Record read_block(Lines& lines, const Heading& heading, const PointOptions& options) {
  const double wind_m_s = heading.numbers[2];
  Record record;
  record.time = heading.time;
  record.depth_m = options.depth(heading.numbers[1]);
  set_wind(record, wind_m_s, heading.numbers[3]);
  const std::size_t rows = checked_count(lines, heading.numbers[0] + 1, 1000, "partitions");
  for (std::size_t row = 0; row < rows;) {
    if (!lines.next()) lines.fail(fmt::format("the file is cut short: it ends after {} of {} rows", row, rows));
    if (trim(lines.line()).empty()) continue;
    const auto values = numbers_in(lines.line());
    const bool cut = !lines.terminated() && words(lines.line()).back().size() < 4;
    if (cut || values.size() < 7 || values[0] != static_cast<double>(row) || values[1] < 0) {
      lines.fail(
          fmt::format("expected row {} with i, hs, tp, lp, theta, sp and wf; the file is damaged or cut short", row));
    }
    if (row++ == 0) {
      if (values[1] > 0) record.given.set(Quantity::hm0_m, values[1]);
    } else if (values[1] > 0 && values[2] > 0) {
      record.partitions.push_back({static_cast<float>(values[1]), static_cast<float>(values[2]),
                                   static_cast<float>(wrap_degrees(values[4] + (options.partitions_towards ? 180 : 0))),
                                   static_cast<float>(std::clamp(values[6], 0.0, 1.0)),
                                   is_growing(values[2], wind_m_s) ? 1 : 0});
    }
  }
  return record;
}

bool is_partition_text(std::string_view first_text) {
  Lines lines(first_text, "");
  while (lines.number() < 10 && lines.next()) {
    if (parse_heading(lines.line())) return true;
  }
  return false;
}

}  // namespace

Batch parse_partition_text(std::string_view text, const std::string& source, const PointOptions& options) {
  refuse_empty_or_html(text, source);
  std::vector<ModelPoint> points;
  std::vector<std::vector<Record>> records;
  std::map<std::pair<double, double>, std::size_t> index_at;
  for (Lines lines(text, source); lines.next();) {
    const auto heading = parse_heading(lines.line());
    if (!heading && !points.empty() && !trim(lines.line()).empty())
      lines.fail("expected a line with a time, a position and a point's name");
    if (!heading) continue;
    const Position position = *heading->point.position;
    const auto [entry, is_new] = index_at.try_emplace({position.latitude, position.longitude}, points.size());
    if (is_new) {
      points.push_back(heading->point);
      records.emplace_back();
    }
    records[entry->second].push_back(read_block(lines, *heading, options));
  }
  return batch_of_chosen_point(points, std::move(records), options, source);
}

}  // namespace buoyd::models

namespace buoyd {

Format ww3_partitions_format() {
  return {.name = "partition text",
          .recognise = &models::is_partition_text,
          .read = &read_model_text<models::parse_partition_text>};
}

}  // namespace buoyd
