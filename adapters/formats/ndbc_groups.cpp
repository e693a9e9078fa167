#include "formats/ndbc_groups.h"

#include <utility>
#include <algorithm>
#include <future>

#include "arrays/dataset.h"
#include "base/strings.h"
#include "formats/table.h"

namespace buoyd {
namespace {

using ndbc::Role;

ndbc::BandTable read_table(const std::filesystem::path& path) {
  return ndbc::parse_band_table(ndbc::with_spaces_between_fields(Input{path, path.string()}.text()), path.string());
}

void read_group(const std::vector<std::filesystem::path>& paths, const BatchReceiver& receive) {
  std::vector<ndbc::BandTable> tables(paths.size());
  const auto read_every_other = [&](std::size_t first) {
    for (std::size_t i = first; i < paths.size(); i += 2) tables[i] = read_table(paths[i]);
  };
  const auto policy = paths.size() > 1 ? std::launch::async : std::launch::deferred;
  auto helper = std::async(policy, read_every_other, 1);
  read_every_other(0);
  helper.get();

  // In pieces, whose memory is then used again.
  const ndbc::SpectralSet set = ndbc::arrange(std::move(tables));
  // Directions take long enough to join that the next piece is made while this one is received.
  std::future<Batch> next;
  for (const Rows rows : pieces(std::max<std::size_t>(set.front()->rows.size(), 1), 250)) {
    auto ready = std::exchange(
        next, std::async(policy, [&set, rows] { return ndbc::join_spectra(set, rows.first, rows.count); }));
    if (ready.valid()) receive(ready.get());
  }
  receive(next.get());
}

/// Whether both names open with a station's five digits, and with different ones.
bool of_different_stations(const std::filesystem::path& one, const std::filesystem::path& other) {
  const auto station = [](const std::filesystem::path& file) {
    const std::string start = file.filename().string().substr(0, 5);
    return start.size() == 5 ? parse_integer(start) : std::nullopt;
  };
  return station(one) && station(other) && station(one) != station(other);
}

/// Smaller is a better match: the nearer start, then the same folder.
std::optional<std::pair<Duration, bool>> mismatch(const SpectralFileInfo& density, const SpectralFileInfo& directions) {
  const Duration apart = abs(density.first_row - directions.first_row);
  const bool same_folder = density.path.parent_path() == directions.path.parent_path();
  if (density.role.role != Role::density || density.realtime != directions.realtime ||
      density.bands != directions.bands)
    return std::nullopt;
  if (apart > Days{366} || of_different_stations(density.path, directions.path)) return std::nullopt;
  // Yearly files can begin on 31 December.
  const bool same_year = to_calendar(density.first_row + 24h).year == to_calendar(directions.first_row + 24h).year;
  return std::pair{density.realtime || same_year ? apart : apart + Days{366}, !same_folder};
}

}  // namespace

SpectralFileInfo describe_spectral_file(const std::filesystem::path& path, std::string_view first_text) {
  auto table = ndbc::parse_band_table(first_text.substr(0, std::min(first_text.rfind('\n'), first_text.size() - 1) + 1),
                                      path.string());
  const bool tells_nothing = std::ranges::none_of(table.values, [](float value) { return value > 0; });
  if (tells_nothing) table = read_table(path);
  SpectralFileInfo info{path, ndbc::guess_role(table), table.realtime, 0, {}};
  if (!table.rows.empty()) {
    const auto& first = table.realtime ? table.rows.back() : table.rows.front();
    info.bands = first.grid->size();
    info.first_row = first.time;
  }
  return info;
}

std::vector<FileReading> group_spectral_files(const std::vector<SpectralFileInfo>& files,
                                              std::vector<std::string>& failures) {
  std::vector<std::vector<std::filesystem::path>> groups(files.size());
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (files[i].role.role == Role::density) groups[i].push_back(files[i].path);
  }
  for (const SpectralFileInfo& file : files) {
    if (file.role.role == Role::density || file.bands == 0) continue;
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < files.size(); ++i) {
      const auto distance = mismatch(files[i], file);
      if (distance && (!best || distance < mismatch(files[*best], file))) best = i;
    }
    if (best) {
      groups[*best].push_back(file.path);
    } else {
      failures.push_back(ndbc::lacks_density(file.path.string()));
    }
  }

  // Oldest first, so that where two snapshots overlap the later one has the last word.
  std::multimap<Time, FileReading> ordered;
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (groups[i].empty()) continue;
    ordered.emplace(files[i].first_row, FileReading{groups[i], [paths = groups[i]](const BatchReceiver& receive) {
                                                      read_group(paths, receive);
                                                    }});
  }
  std::vector<FileReading> readings;
  for (auto& [time, reading] : ordered) readings.push_back(std::move(reading));
  return readings;
}

}  // namespace buoyd
