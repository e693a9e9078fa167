#include <fmt/format.h>

#include "base/strings.h"
#include "cli/commands.h"
#include "cli/common.h"
#include "service/directory.h"

namespace buoyd {
namespace {

std::string config_block(const Listing& listing) {
  // A JSON string is also a TOML one.
  std::string block = fmt::format("[[station]]\nid = {}\n", dump(listing.id));
  if (!listing.name.empty()) block += fmt::format("name = {}\n", dump(listing.name));
  if (listing.position)
    block += fmt::format("latitude = {}\nlongitude = {}\n", listing.position->latitude, listing.position->longitude);
  if (listing.id.starts_with("ndbc:"))
    block += "# depth_m = 100  # from the station's page at NDBC; without it, power assumes deep water\n";
  return block;
}

Json listing_json(const Listing& listing, std::optional<Position> near) {
  const auto& position = listing.position;
  return {{"id", listing.id},
          {"name", text_or_null(listing.name)},
          {"kind", text_or_null(listing.kind)},
          {"latitude", position ? number(position->latitude) : Json()},
          {"longitude", position ? number(position->longitude) : Json()},
          {"distance_km", near ? number(distance_km(*near, *position)) : Json()},
          {"active", listing.active},
          {"same_as", text_or_null(listing.same_as)},
          {"config", config_block(listing)}};
}

Task<> fetch_and_stop(const Config& config, Loop& loop, Transport& transport, FetchedDirectory& fetched) {
  fetched = co_await fetch_directory(config, transport, "");
  loop.stop();
}

FetchedDirectory download(const Config& config) {
  Loop loop;
  CurlTransport transport(loop, config.user_agent());
  FetchedDirectory fetched;
  Task<> task = fetch_and_stop(config, loop, transport, fetched);
  loop.post([&] { task.start(); });
  loop.run();
  return fetched;
}

int find_stations(const Arguments& arguments) {
  const std::string query = join(arguments.all("WORDS"), " ");
  const auto near = position_from(arguments, "--near");
  const auto limit = static_cast<std::size_t>(arguments.number("--limit", 1, 1e6).value_or(15));
  const bool for_people = output_format_named(arguments.text("--format", "table")) == OutputFormat::table;
  if (query.empty() && !near) throw UsageError("give a name, an id or --near LAT,LON to search for");

  const FetchedDirectory fetched = download(config_from(arguments));
  for (const std::string& failure : fetched.failures) remark("a list of stations is missing: " + failure);
  auto found = fetched.directory.search(query, near);
  if (found.empty())
    throw Error(fmt::format("no station {}matches {}",
                            fetched.failures.empty() ? "of NDBC or CDIP " : "in the lists that could be fetched ",
                            excerpt(query)));

  Document document;
  if (found.size() > limit && !near)
    document.notes.push_back(fmt::format("The first {} of {}; add a word, or raise --limit.", limit, found.size()));
  found.resize(std::min(found.size(), limit));
  for (const Listing& listing : found) document.json["stations"].push_back(listing_json(listing, near));
  document.tables = {{"stations",
                      "Stations",
                      {{"id", "Id"},
                       {"name", "Name"},
                       {"kind", "Kind"},
                       {"latitude", "Latitude", 3},
                       {"longitude", "Longitude", 3},
                       {"distance_km", near ? "Distance (km)" : "", 0},
                       {"active", "Active"},
                       {"same_as", "Same buoy as"}},
                      document.json["stations"]}};
  print(document, arguments);
  const auto active = std::ranges::find(found, true, &Listing::active);
  if (for_people)
    print("\nTo watch one, add this to buoyd.toml:\n\n" +
          config_block(near && active != found.end() ? *active : found.front()));
  return 0;
}

}  // namespace

Command stations_command() {
  return {"stations",
          "Find NDBC and CDIP buoys, and print a config block",
          {"buoyd stations umpqua", "buoyd stations 46050", "buoyd stations --near 44.6,-124.3"},
          {{"WORDS", "", "Part of a name or an id", true},
           {"--near", "LAT,LON", "The nearest first"},
           {"--limit", "N", "At most this many (default: 15)"},
           options::config,
           options::format},
          &find_stations};
}

}  // namespace buoyd
