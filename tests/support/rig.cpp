#include "support/rig.h"

#include <spdlog/spdlog.h>

#include "demo/spotter_server.h"
#include "service/service.h"

namespace buoyd::test {

Rig::Rig(Time start, const std::string& toml) : clock(start) {
  spdlog::set_level(spdlog::level::off);
  std::string text = toml + fmt::format("\n[[sink]]\nname = 'ops'\ntype = 'webhook'\nurl = '{}'\n", receiver.url());
  // In the file, so that commands run as child processes stay on loopback too.
  for (const auto& [name, source] : Config::default_sources()) {
    text += fmt::format("[source.{}]\nurl = '{}'\n", name, feeds.url());
    if (source.secrets.contains("token")) text += fmt::format("token = '{}'\n", replay::simulated_token);
  }
  config = load_config(dir.write("buoyd.toml", replace_all(text, "{feeds}", feeds.url())));
  serve(shelf);
}

void Rig::serve(const replay::Provider& provider) {
  feeds.set_handler([this, &provider](const HttpRequest& request) {
    return replay::answer_as_provider(provider, request, clock.now());
  });
}

void Rig::run_until(Time end) {
  Loop loop(clock, 1e12);
  Service service(config, loop, clock);
  service.start([] {});
  while (!actions_.empty() && actions_.begin()->first <= end) {
    auto action = actions_.extract(actions_.begin());
    loop.after(action.key() - clock.now(), action.mapped());
  }
  loop.after(end - clock.now() + 1s, [&] { loop.stop(); });
  loop.run();
  clock.set(end);
}

bool Rig::run_once() {
  Loop loop(clock, 1e12);
  Service service(config, loop, clock);
  bool worked = false;
  service.start_once([&](bool all_worked) {
    worked = all_worked;
    loop.stop();
  });
  loop.run();
  return worked;
}

Words Rig::options() const {
  return {"--config", dir / "buoyd.toml", "--now", format_time(clock.now())};
}

Json Rig::ask(const Words& arguments) const {
  return buoyd(arguments + options() + Words{"--format", "json"}).json();
}

void Shelf::put(const std::string& name, std::string bytes) {
  const std::lock_guard lock(mutex_);
  files_[name] = std::move(bytes);
}

void Shelf::put(const std::string& name, std::shared_ptr<const Dataset> dataset) {
  const std::lock_guard lock(mutex_);
  datasets_[name] = std::move(dataset);
}

void Shelf::remove(const std::string& name) {
  const std::lock_guard lock(mutex_);
  files_.erase(name);
}

std::optional<std::string> Shelf::file(const std::string& path, Time /*now*/, std::size_t /*wanted_bytes*/) const {
  const std::lock_guard lock(mutex_);
  for (const auto& [name, bytes] : files_) {
    if (path.substr(0, path.find('?')).ends_with("/" + name)) return bytes;
  }
  return std::nullopt;
}

std::shared_ptr<const Dataset> Shelf::dataset(const std::string& path, Time /*now*/) const {
  const std::lock_guard lock(mutex_);
  const auto found = datasets_.find(path.substr(path.rfind('/') + 1));
  return found == datasets_.end() ? nullptr : found->second;
}

}  // namespace buoyd::test
