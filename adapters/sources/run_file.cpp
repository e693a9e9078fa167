#include "sources/run_file.h"

#include "formats/table.h"

namespace buoyd {

Batch read_run(const std::filesystem::path& file, const std::string& name, const ModelSettings& model,
               const StoredStationInfo& station, Time now) {
  Input input{file, name, model.reading};
  if (!input.options.hints.near) input.options.hints.near = station.site.position;
  input.options.hints.fallback_depth_m = station.site.depth_m;
  Batch run;
  format_of(input).read(input, [&](Batch piece) { append(run, std::move(piece)); });
  if (run.problems.bad_rows > 0) throw InputError(run.problems.messages.front());
  if (run.records.empty()) throw InputError(name + ": holds no sea states");
  if (const auto doubt = models::doubt_about_place(run, input.options.hints); !doubt.empty())
    throw InputError(doubt + "; if it is the one meant, name it with point");
  if (model.hindcast) {
    run.cycle.reset();
  } else if (!run.cycle) {
    run.cycle = run.records.front().time;
  }
  // A run that is about to start is in force already. One for a later day must not displace today's.
  if (run.cycle > now && *run.cycle <= now + 6h) date_from_fetch(run, now);
  run.rank = Rank::realtime;
  return run;
}

}  // namespace buoyd
