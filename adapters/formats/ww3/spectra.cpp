#include <complex>

#include <fmt/format.h>

#include "base/series.h"
#include "base/strings.h"
#include "formats/common/format.h"
#include "formats/common/number_block.h"
#include "formats/ww3/ww3.h"
#include "spectrum/directional_grid.h"
#include "text/decode.h"

namespace buoyd::models {
namespace {

constexpr std::string_view title = "'WAVEWATCH III SPECTRA'";
constexpr Days longest_run{16};

/// The file's radians are "towards" and have three digits. They are put back on their even steps.
std::vector<double> from_degrees(const std::vector<double>& towards_rad) {
  const auto count = static_cast<double>(towards_rad.size());
  std::complex<double> phase;
  for (const double angle : towards_rad) phase += std::polar(1.0, angle * count);
  const double offset = std::arg(phase) / count;
  const double step = 2 * pi / count;
  std::vector<double> degrees;
  for (const double angle : towards_rad)
    degrees.push_back(wrap_degrees((offset + std::round((angle - offset) / step) * step) * 180 / pi + 180));
  return degrees;
}

struct PointLine {
  ModelPoint point;
  double depth_m;
  double wind_m_s;
  double wind_from_deg;
};

PointLine read_point_line(Lines& lines) {
  if (!lines.next()) lines.fail("the file is cut short before a point's line");
  const auto parts = split(lines.line(), '\'');
  const auto numbers = parts.size() == 3 ? numbers_in(parts[2]) : std::vector<double>{};
  if (numbers.size() < 5)
    lines.fail("expected a point's name, position, depth and wind; the file is damaged or cut short");
  return {{std::string(trim(parts[1])), Position{numbers[0], numbers[1]}}, numbers[2], numbers[3], numbers[4]};
}

DirectionalGrid read_axes(Lines& lines, std::span<const double> counts) {
  std::vector<double> frequencies;
  std::vector<double> directions;
  const std::size_t bands = checked_count(lines, counts[0], max_bands, "frequencies");
  const std::size_t rays = checked_count(lines, counts[1], max_spectrum_values / bands, "directions");
  read_numbers(lines, bands, frequencies);
  read_numbers(lines, rays, directions);
  return lines.at_this_line([&] { return DirectionalGrid(recognise_grid(frequencies), from_degrees(directions)); });
}

/// Looks through the first time's points without moving the caller's place.
std::vector<ModelPoint> first_points(Lines lines, std::size_t count, std::size_t values) {
  std::vector<ModelPoint> points;
  std::vector<double> skipped;
  lines.next();
  while (points.size() < count) {
    points.push_back(read_point_line(lines).point);
    read_numbers(lines, values, skipped);
  }
  return points;
}

bool is_ww3_spectra(std::string_view first_text) {
  return trim(first_text).starts_with(title);
}

}  // namespace

Batch parse_ww3_spectra(std::string_view text, const std::string& source, const PointOptions& options) {
  refuse_empty_or_html(text, source);
  Lines lines(text, source);
  while (lines.next() && trim(lines.line()).empty()) continue;
  const auto counts =
      is_ww3_spectra(lines.line()) ? numbers_in(trim(lines.line()).substr(title.size())) : std::vector<double>{};
  if (counts.size() != 3) lines.fail(fmt::format("expected {} and three counts", title));
  const std::size_t point_count = checked_count(lines, counts[2], 100'000, "points");
  DirectionalGrid grid = read_axes(lines, counts);
  const auto points = first_points(lines, point_count, grid.size());
  const std::size_t chosen = choose_point(points, options, source);

  Batch batch = model_batch(source, points[chosen]);
  std::vector<double> density;
  while (lines.next()) {
    if (trim(lines.line()).empty()) continue;
    const auto time = parse_time(lines.line());
    if (!time) lines.fail(excerpt(lines.line()) + " is not a time like 20220912 060000");
    for (std::size_t point = 0; point < point_count; ++point) {
      const PointLine line = read_point_line(lines);
      read_numbers(lines, grid.size(), density);
      if (point != chosen) continue;
      Record record = grid.reduce(*time, density, DirectionalGrid::InnerAxis::frequency, options.depth(line.depth_m));
      set_wind(record, line.wind_m_s, line.wind_from_deg);
      batch.records.push_back(std::move(record));
    }
  }
  sort_by_time(batch.records);
  if (batch.records.back().time - batch.records.front().time <= longest_run) batch.cycle = batch.records.front().time;
  return batch;
}

}  // namespace buoyd::models

namespace buoyd {

Format ww3_spectra_format() {
  return {.name = "WAVEWATCH III spectra",
          .recognise = &models::is_ww3_spectra,
          .read = &read_model_text<models::parse_ww3_spectra>};
}

}  // namespace buoyd
