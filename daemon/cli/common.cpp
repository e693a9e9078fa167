#include "cli/common.h"

#include <cstdio>
#include <cstdlib>

#include <unistd.h>

#include "base/strings.h"
#include "net/clock.h"

namespace buoyd {

std::optional<std::filesystem::path> config_file(const Arguments& arguments) {
  if (arguments.has("--config")) return arguments.text("--config");
  if (const char* named = std::getenv("BUOYD_CONFIG"); named != nullptr && *named != '\0') return named;
  for (const char* usual : {"buoyd.toml", "/etc/buoyd/buoyd.toml"}) {
    if (access(usual, R_OK) == 0) return usual;
  }
  return std::nullopt;
}

Config config_from(const Arguments& arguments) {
  const auto file = config_file(arguments);
  Config config = file ? load_config(*file) : Config{};
  if (arguments.has("--db")) config.database = arguments.text("--db");
  if (arguments.has("--listen")) set_listen_address(config.web, arguments.text("--listen"));
  return config;
}

Time now_from(const Arguments& arguments) {
  return arguments.time("--now").value_or(wall_time());
}

std::optional<double> depth_from(const Arguments& arguments) {
  return arguments.number("--depth", 0.1, 1e9);
}

Session::Session(const Arguments& arguments, store::Database::Access access)
    : config_(config_from(arguments)),
      now_(now_from(arguments)),
      station_id_(arguments.has("--station") ? parse_station_id(arguments.text("--station")).text() : ""),
      database_(config_.database, access),
      scope_{database_, config_, now_} {}

std::vector<Station> Session::stations(const Arguments& arguments) const {
  if (!arguments.has("--station")) return known_stations(scope_);
  std::vector<Station> named;
  for (const auto& id : arguments.all("--station")) named.push_back(station_named(scope_, id));
  return named;
}

void print(std::string_view text) {
  if (!text.empty()) std::fwrite(text.data(), 1, text.size(), stdout);
}

void print(const Document& document, const Arguments& arguments) {
  const OutputFormat format = output_format_named(arguments.text("--format", "table"));
  print(render(document, format, arguments.text("--table")));
  if (format != OutputFormat::csv) return;
  for (const auto& note : document.notes) remark(note);
}

void remark(std::string_view text) {
  std::fputs((one_line(text) + "\n").c_str(), stderr);
}

}  // namespace buoyd
