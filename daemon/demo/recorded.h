#pragma once

#include <filesystem>
#include <map>
#include <set>

#include "demo/provider.h"

namespace buoyd::replay {

/// Serves the files below a folder, found by the names that their providers give them.
class RecordedProvider final : public Provider {
 public:
  explicit RecordedProvider(const std::filesystem::path& folder);

  [[nodiscard]] std::optional<std::string> file(const std::string& path, Time now,
                                                std::size_t wanted_bytes) const override;
  [[nodiscard]] std::shared_ptr<const Dataset> dataset(const std::string& path, Time now) const override;

  /// Those with realtime files.
  [[nodiscard]] const std::set<std::string>& stations() const { return stations_; }
  [[nodiscard]] bool has_forecasts(const std::string& point) const;
  /// From their first row to their last.
  [[nodiscard]] std::optional<Period> period() const { return period_; }

 private:
  struct Row {
    Time time;
    std::string text;
  };
  /// One download of a realtime file.
  struct Snapshot {
    std::string header;
    std::vector<Row> rows;  ///< Oldest first.
  };

  void add(const std::filesystem::path& file);
  void add_snapshot(const std::filesystem::path& file);
  void add_dataset(const std::filesystem::path& file);
  void add_forecast(const std::filesystem::path& file);
  void cover(Time time);
  [[nodiscard]] static std::optional<std::string> reveal(const std::vector<Snapshot>& snapshots, Time now,
                                                         std::size_t wanted_bytes);

  std::map<std::string, std::vector<Snapshot>> realtime_;  ///< By file name; the earliest download first.
  std::map<std::string, std::shared_ptr<const Dataset>> datasets_;
  std::map<std::string, std::filesystem::path> whole_files_;
  std::map<std::pair<std::string, Time>, std::filesystem::path> forecasts_;  ///< By file name and cycle.
  std::set<std::string> stations_;
  std::optional<Period> period_;
};

}  // namespace buoyd::replay
