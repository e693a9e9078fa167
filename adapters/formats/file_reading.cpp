#include "formats/file_reading.h"

#include <algorithm>
#include <map>
#include <tuple>

#include <fmt/format.h>

#include "base/errors.h"
#include "base/series.h"
#include "base/strings.h"
#include "formats/ndbc/met.h"
#include "formats/ndbc_groups.h"
#include "formats/table.h"
#include "text/bytes.h"
#include "text/decode.h"

namespace buoyd {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> files_below(const fs::path& folder) {
  std::vector<fs::path> files;
  for (auto entry = fs::recursive_directory_iterator(folder); entry != fs::recursive_directory_iterator(); ++entry) {
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (entry->is_regular_file() && !has_finer_twin(entry->path())) {
      files.push_back(entry->path());
    }
  }
  std::ranges::sort(files);
  return files;
}

/// How many of the arriving records would change a value that an earlier table gave.
std::size_t contradictions(const Batch& earlier, const Batch& arriving) {
  return static_cast<std::size_t>(std::ranges::count_if(arriving.records, [&](const Record& record) {
    const Record* before = nearest_to(earlier.records, record.time, 0s);
    if (before == nullptr) return false;
    Values kept = record.given;
    kept.overlay(before->given);
    Values replaced = before->given;
    replaced.overlay(record.given);
    return kept != replaced;
  }));
}

void combine_tables(Batch& earlier, Batch arriving) {
  if (const std::size_t rows = contradictions(earlier, arriving); rows > 0) {
    arriving.remarks.push_back(
        fmt::format("{}: {} rows replace another file's values for the same times{}", arriving.source, rows,
                    arriving.cycle ? "" : "; if each file is a forecast, import with --cycle first"));
  }
  combine(earlier, std::move(arriving));
}

class ReadingPlanner {
 public:
  explicit ReadingPlanner(const ReadOptions& options) : options_(options) {}

  void add(const fs::path& file, bool named) {
    try {
      recognise(file);
    } catch (const InputError& error) {
      (named ? plan_.failures : plan_.skipped).emplace_back(error.what());
    }
  }

  void fail(std::string message) { plan_.failures.push_back(std::move(message)); }

  ReadingPlan finish() {
    for (const fs::path& summary : summaries_) {
      // It repeats the weather file's wave reports a few minutes apart, and would count them twice.
      if (has_weather_) {
        plan_.skipped.push_back(summary.string() + ": repeats the wave reports of the weather file");
      } else {
        add_whole(summary);
      }
    }
    add_tables();
    auto groups = group_spectral_files(spectral_, plan_.failures);
    plan_.readings.insert(plan_.readings.begin(), groups.begin(), groups.end());
    return std::move(plan_);
  }

 private:
  void recognise(const fs::path& file) {
    if (fs::exists(file) && !fs::is_regular_file(file))
      throw InputError(file.string() + ": not a regular file; save the data to one first");
    const std::string text = ndbc::with_spaces_between_fields(decode_text(read_file_start(file, sniffed_bytes)));
    const auto header = ndbc::find_header(text);
    if (header && ndbc::is_spectral(*header)) return spectral_.push_back(describe_spectral_file(file, text));
    if (header && ndbc::is_wave_summary(*header)) return summaries_.push_back(file);
    has_weather_ |= header && ndbc::is_met(*header);

    add_whole(file);
  }

  void add_whole(const fs::path& file) {
    const Input input{file, file.string(), options_};
    const Format& format = format_of(input);
    FileReading reading{{file}, [input, &format](const BatchReceiver& receive) { format.read(input, receive); }};
    (format.read_together ? tables_ : plan_.readings).push_back(std::move(reading));
  }

  /// A series often comes as one CSV file for each quantity, so they are read together. Cycles stay apart.
  void add_tables() {
    if (tables_.empty()) return;
    const auto read_together = [tables = tables_](const BatchReceiver& receive) {
      std::map<std::tuple<std::optional<Time>, ReportKind, bool>, Batch> combined;
      std::vector<std::string> failures;
      for (const FileReading& table : tables) {
        try {
          table.read([&](Batch batch) {
            // A table's own batch is empty where its rows have cycles, and must not pass its bad rows to another's.
            const bool only_remarks = batch.from_model && !batch.cycle;
            Batch& of_its_kind = combined[{batch.cycle, batch.report_kind, only_remarks}];
            combine_tables(of_its_kind, std::move(batch));
          });
        } catch (const InputError& error) {
          failures.emplace_back(error.what());
        }
      }
      for (auto& [kind, batch] : combined) receive(std::move(batch));
      if (!failures.empty()) throw InputError(join(failures, "; "));
    };
    plan_.readings.push_back({tables_.front().files, read_together});
  }

  const ReadOptions& options_;
  ReadingPlan plan_;
  std::vector<FileReading> tables_;
  std::vector<SpectralFileInfo> spectral_;
  std::vector<fs::path> summaries_;
  bool has_weather_ = false;
};

}  // namespace

ReadingPlan plan_reading(const std::vector<std::string>& paths, const ReadOptions& options) {
  ReadingPlanner planner(options);
  for (const fs::path path : paths) {
    if (!fs::is_directory(path)) {
      planner.add(path, true);
      continue;
    }
    const auto files = files_below(path);
    if (files.empty()) planner.fail(path.string() + ": the folder holds no files");
    for (const fs::path& file : files) planner.add(file, false);
  }
  return planner.finish();
}

}  // namespace buoyd
