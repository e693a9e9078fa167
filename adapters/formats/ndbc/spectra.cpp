#include "formats/ndbc/spectra.h"

#include <algorithm>

#include "base/series.h"
#include "spectrum/direction.h"

namespace buoyd::ndbc {
namespace {

std::vector<Moments> moments_at(const SpectralSet& tables, const BandTable::Row& density_row) {
  std::array<std::span<const float>, role_count> values;
  for (std::size_t role = 1; role < role_count; ++role) {
    if (!tables[role]) return {};
    const auto* row = nearest_to(tables[role]->rows, density_row.time, 0s);
    if (row == nullptr || row->grid->size() != density_row.grid->size()) return {};
    values[role] = tables[role]->values_of(*row);
  }
  const auto column = [&](Role role) { return values[static_cast<std::size_t>(role)]; };
  // r1 and r2 are fractions in realtime files and hundredths in yearly ones.
  const auto scale = [&](Role role) { return tables[static_cast<std::size_t>(role)]->realtime ? 1.0F : 0.01F; };
  const float r1_scale = scale(Role::r1);
  const float r2_scale = scale(Role::r2);

  std::vector<Moments> moments(density_row.grid->size());
  bool any_known = false;
  for (std::size_t band = 0; band < moments.size(); ++band) {
    const float r1 = column(Role::r1)[band] * r1_scale;
    const float r2 = column(Role::r2)[band] * r2_scale;

    moments[band] = moments_from_polar(r1, column(Role::alpha1)[band], r2, column(Role::alpha2)[band]);
    any_known |= moments[band].known();
  }
  if (!any_known) moments.clear();
  return moments;
}

}  // namespace

Batch join_spectra(const SpectralSet& tables, std::size_t first, std::size_t count) {
  const BandTable& density = tables.front().value();
  Batch batch;
  batch.source = density.source;
  batch.rank = density.realtime ? DataMode::realtime : DataMode::archive;
  for (const auto& table : tables) {
    if (table && first == 0) batch.problems.add(table->problems);
  }
  const auto rows = std::span(density.rows).subspan(first, std::min(count, density.rows.size() - first));
  batch.records.reserve(rows.size());
  for (const auto& row : rows) {
    const auto values = density.values_of(row);
    if (std::ranges::any_of(values, [](float value) { return std::isnan(value); })) {
      ++batch.problems.incomplete_rows;
      continue;
    }
    Record& record = batch.records.emplace_back();
    record.time = row.time;
    record.spectrum = {row.grid, {values.begin(), values.end()}, moments_at(tables, row)};
  }
  return batch;
}

}  // namespace buoyd::ndbc
