#include "files/reading.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/errors.h"
#include "files/formats.h"
#include "files/ndbc_groups.h"
#include "ndbc/met.h"
#include "text/bytes.h"
#include "text/decode.h"

namespace buoyd {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t sniffed_bytes = 16384;

std::vector<fs::path> files_below(const fs::path& folder) {
  std::vector<fs::path> files;
  for (auto entry = fs::recursive_directory_iterator(folder); entry != fs::recursive_directory_iterator(); ++entry) {
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (entry->is_regular_file()) {
      files.push_back(entry->path());
    }
  }
  std::ranges::sort(files);
  return files;
}

class Planner {
 public:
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
        add_whole(summary, *find_format(read_file_start(summary, sniffed_bytes)));
      }
    }
    auto groups = group_spectral_files(spectral_, plan_.failures);
    plan_.readings.insert(plan_.readings.begin(), groups.begin(), groups.end());
    return std::move(plan_);
  }

 private:
  void recognise(const fs::path& file) {
    if (fs::exists(file) && !fs::is_regular_file(file))
      throw InputError(file.string() + ": not a regular file; save the data to one first");
    const std::string start = read_file_start(file, sniffed_bytes);
    const std::string text = ndbc::with_spaces_between_fields(decode_text(start));
    const auto header = ndbc::find_header(text);
    if (header && ndbc::is_spectral(*header)) return spectral_.push_back(describe_spectral_file(file, text));
    if (header && ndbc::is_wave_summary(*header)) return summaries_.push_back(file);
    has_weather_ |= header && ndbc::is_met(*header);

    const Format* format = find_format(start);
    if (format == nullptr) {
      refuse_empty_or_html(text, file.string());
      throw InputError(fmt::format("{}:1: not a format that buoyd reads; it reads {}", file.string(), format_names()));
    }
    add_whole(file, *format);
  }

  void add_whole(const fs::path& file, const Format& format) {
    plan_.readings.push_back({{file}, [file, &format](const BatchReceiver& receive) {
                                format.read({file, file.string()}, receive);
                              }});
  }

  ReadingPlan plan_;
  std::vector<SpectralFileInfo> spectral_;
  std::vector<fs::path> summaries_;
  bool has_weather_ = false;
};

}  // namespace

ReadingPlan plan_reading(const std::vector<std::string>& paths) {
  Planner planner;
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
