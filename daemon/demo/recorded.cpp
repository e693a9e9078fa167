#include "demo/recorded.h"

#include <algorithm>

#include "arrays/netcdf_file.h"
#include "base/errors.h"
#include "base/series.h"
#include "base/strings.h"
#include "data/station.h"
#include "formats/ndbc/spectra.h"
#include "formats/table.h"
#include "sources/station_ids.h"
#include "text/bytes.h"
#include "text/decode.h"
#include "text/lines.h"

namespace buoyd::replay {
namespace {

namespace fs = std::filesystem;

constexpr Days realtime_reach{45};

bool is_realtime_name(const fs::path& file) {
  const std::string extension = lower(file.extension().string());
  const auto has_extension = [&](const ndbc::SpectralFile& kind) {
    return extension == "." + std::string(kind.extension);
  };
  const auto id_length = file.stem().string().size();
  return id_length >= 4 && id_length <= 7 &&
         (extension == ".txt" || std::ranges::any_of(ndbc::spectral_files, has_extension));
}

std::string last_part(const std::string& path) {
  return lower(path.substr(path.rfind('/') + 1));
}

}  // namespace

RecordedProvider::RecordedProvider(const fs::path& folder) {
  if (!fs::is_directory(folder)) throw UsageError(folder.string() + ": not a folder");
  for (const auto& entry : fs::recursive_directory_iterator(folder, fs::directory_options::follow_directory_symlink)) {
    if (entry.is_regular_file()) add(entry.path());
  }
  for (auto& [name, snapshots] : realtime_) {
    std::ranges::sort(snapshots, {}, [](const Snapshot& snapshot) { return snapshot.rows.back().time; });
  }
}

void RecordedProvider::cover(Time time) {
  period_ = period_ ? Period{std::min(period_->from, time), std::max(period_->to, time)} : Period{time, time};
}

void RecordedProvider::add(const fs::path& file) {
  if (is_realtime_name(file)) return add_snapshot(file);
  if (file.extension() == ".nc") return add_dataset(file);
  if (file.filename().string().starts_with("gfswave.")) return add_forecast(file);
  whole_files_[last_part(file.string())] = file;
}

void RecordedProvider::add_forecast(const fs::path& file) {
  const Input input{file, file.string()};
  format_of(input).read(input, [&](const Batch& batch) {
    if (batch.cycle) forecasts_[{last_part(file.string()), *batch.cycle}] = file;
  });
}

bool RecordedProvider::has_forecasts(const std::string& point) const {
  return std::ranges::any_of(
      forecasts_, [&](const auto& entry) { return entry.first.first.starts_with("gfswave." + point + "."); });
}

void RecordedProvider::add_snapshot(const fs::path& file) {
  const std::string text = decode_text(read_file(file));
  const auto header = ndbc::find_header(text);
  if (!header) return;
  Snapshot snapshot;
  for (Lines lines(text, file.native()); lines.next();) {
    std::string_view rest = lines.line();
    const auto time = ndbc::take_time(rest, header->has_minutes);
    if (time) snapshot.rows.push_back({*time, ""});
    // A line without a time stays beside the row before it, so that bad rows are replayed too.
    (snapshot.rows.empty() ? snapshot.header : snapshot.rows.back().text).append(lines.line()).append("\n");
  }
  if (snapshot.rows.empty()) return;
  sort_by_time(snapshot.rows);
  cover(snapshot.rows.front().time);
  cover(snapshot.rows.back().time);
  stations_.insert(parse_station_id("ndbc:" + file.stem().string()).text());
  realtime_[last_part(file.string())].push_back(std::move(snapshot));
}

void RecordedProvider::add_dataset(const fs::path& file) {
  const std::string name = last_part(file.string());
  auto dataset = std::make_shared<const NetcdfFile>(file, name);
  if (dataset->find("waveTime") == nullptr) return;
  datasets_[name] = dataset;
  if (!name.ends_with("_rt.nc")) return;
  // A file from before its buoy's release has another name, such as 028p0_d24_rt.nc.
  datasets_[name.substr(0, 3) + "p1_rt.nc"] = dataset;
  stations_.insert(parse_station_id("cdip:" + name.substr(0, 3)).text());
  for (const auto& time : dataset->times("waveTime")) {
    if (time) cover(*time);
  }
}

std::optional<std::string> RecordedProvider::reveal(const std::vector<Snapshot>& snapshots, Time now,
                                                    std::size_t wanted_bytes) {
  // Each download stands until its newest row is past; the next then brings its revisions.
  const auto current =
      std::ranges::find_if(snapshots, [now](const Snapshot& snapshot) { return now < snapshot.rows.back().time + 1h; });
  const Snapshot& snapshot = current == snapshots.end() ? snapshots.back() : *current;
  const auto rows = slice(snapshot.rows, {std::min(now, snapshot.rows.back().time) - realtime_reach - 24h, now});
  if (rows.empty()) return std::nullopt;
  std::string text = snapshot.header;
  for (auto row = rows.rbegin(); row != rows.rend() && text.size() < wanted_bytes; ++row) text += row->text;
  return text;
}

std::optional<std::string> RecordedProvider::file(const std::string& path, Time now, std::size_t wanted_bytes) const {
  const std::string name = last_part(path);
  if (path.starts_with("/data/realtime2/")) {
    const auto snapshots = realtime_.find(name);
    return snapshots == realtime_.end() ? std::nullopt : reveal(snapshots->second, now, wanted_bytes);
  }
  if (const auto cycle = published_cycle(path, now)) {
    const auto forecast = forecasts_.find({name, *cycle});
    return forecast == forecasts_.end() ? std::nullopt : std::optional{read_file(forecast->second)};
  }
  const auto whole = whole_files_.find(name);
  return whole == whole_files_.end() ? std::nullopt : std::optional{read_file(whole->second)};
}

std::shared_ptr<const Dataset> RecordedProvider::dataset(const std::string& path, Time /*now*/) const {
  const auto found = datasets_.find(last_part(path));
  return found == datasets_.end() ? nullptr : found->second;
}

}  // namespace buoyd::replay
