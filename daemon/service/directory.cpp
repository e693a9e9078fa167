#include "service/directory.h"

#include <spdlog/spdlog.h>

#include "formats/cdip_catalog.h"
#include "formats/ndbc/station_lists.h"
#include "store/changes.h"
#include "text/decode.h"

namespace buoyd {
namespace {

constexpr std::size_t max_list_bytes = std::size_t{8} << 20U;
constexpr Duration list_timeout = 30s;

struct List {
  const char* provider;
  const char* path;
  std::vector<Listing> (*parse)(std::string_view, const std::string&);
};

constexpr std::array lists{List{"ndbc", "activestations.xml", &ndbc::parse_active_stations},
                           List{"ndbc", "data/stations/station_table.txt", &ndbc::parse_station_table},
                           List{"cdip", "catalog/cdip/realtime/catalog.xml", &cdip::parse_catalog}};

std::vector<store::Station> unnamed_stations(Runtime& runtime) {
  auto stations = store::all_stations(runtime.recorder.database());
  std::erase_if(stations, [&](const store::Station& station) {
    const bool complete = !station.site.name.empty() && station.site.position;
    return complete || !station.id.starts_with("ndbc:") || runtime.config.find_station(station.id) == nullptr;
  });
  return stations;
}

void fill_in(Runtime& runtime, const FetchedDirectory& fetched) {
  store::Database& database = runtime.recorder.database();
  store::Transaction transaction(database);
  for (store::Station& station : unnamed_stations(runtime)) {
    const Listing* listing = fetched.directory.find(station.id);
    if (listing == nullptr && fetched.failures.empty()) spdlog::warn("{}", fetched.directory.unknown(station.id));
    if (listing == nullptr) continue;
    if (station.site.name.empty()) station.site.name = listing->name;
    if (!station.site.position) station.site.position = listing->position;
    store::save_station(database, station);
    store::note_change(database, "feed", station.id);
  }
  transaction.commit();
}

}  // namespace

Task<FetchedDirectory> fetch_directory(const Config& config, Transport& transport, std::string_view provider) {
  FetchedDirectory fetched;
  for (const List& list : lists) {
    if (!provider.empty() && provider != list.provider) continue;
    const SourceConfig& source = config.sources.at(list.provider);
    Request request;
    request.url = source.url + "/" + list.path;
    request.max_bytes = max_list_bytes;
    request.timeout = std::min(source.timeout, list_timeout);
    Reply reply = co_await transport.send(request);
    try {
      if (!reply.ok()) throw InputError(std::string(list.path) + ": " + reply.describe());
      for (const Listing& listing : list.parse(decode_text(std::move(reply.body)), list.path))
        fetched.directory.add(listing);
    } catch (const InputError& error) {
      fetched.failures.emplace_back(error.what());
    }
  }
  co_return fetched;
}

Task<> name_stations(Runtime& runtime) {
  try {
    const bool needed = co_await runtime.write(runtime.loop, [&] { return !unnamed_stations(runtime).empty(); });
    if (!needed) co_return;
    const FetchedDirectory fetched = co_await fetch_directory(runtime.config, runtime.transport, "ndbc");
    for (const std::string& failure : fetched.failures) spdlog::debug("no names from {}", failure);
    co_await runtime.write(runtime.loop, [&] { fill_in(runtime, fetched); });
  } catch (const std::exception& error) {
    spdlog::warn("stations' names could not be filled in: {}", error.what());
  }
}

}  // namespace buoyd
