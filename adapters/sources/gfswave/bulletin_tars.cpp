#include "sources/gfswave/bulletin_tars.h"

#include <fmt/format.h>

#include "text/bytes.h"
#include "text/tar.h"

namespace buoyd::models {
namespace {

/// The cycles of two days, and one to spare.
constexpr std::size_t most_tars_kept = 9;

}  // namespace

void BulletinTars::want(const std::string& member) {
  const std::lock_guard lock(mutex_);
  wanted_.insert(member);
}

void BulletinTars::take_turn(std::function<void()> resume) {
  std::unique_lock lock(mutex_);
  if (std::exchange(turn_taken_, true)) return waiting_.push_back(std::move(resume));
  lock.unlock();
  resume();
}

void BulletinTars::end_turn() {
  std::unique_lock lock(mutex_);
  turn_taken_ = !waiting_.empty();
  if (!turn_taken_) return;
  const auto resume = std::move(waiting_.back());
  waiting_.pop_back();
  lock.unlock();
  resume();
}

Task<> BulletinTars::download(Poll& poll, const std::string& url) {
  const std::string name = url.substr(url.rfind('/') + 1);
  Request request;
  request.url = url;
  request.max_bytes = max_input_bytes;
  request.timeout_factor = 5;
  const Reply reply = co_await poll.fetch(request);
  if (reply.status == 404) co_return;
  if (!reply.ok()) throw FeedError(name, reply);
  auto members = parse_reply(reply, [&] { return tar_members(reply.body, name); });
  if (kept_.size() >= most_tars_kept) kept_.erase(kept_.begin());
  const std::lock_guard lock(mutex_);
  for (const std::string& wanted : wanted_) kept_[url][wanted] = members[wanted];
}

Task<std::optional<std::string>> BulletinTars::member(Poll& poll, const std::string& url, const std::string& name) {
  want(name);
  co_await suspend([this, &poll](std::function<void()> resume) {
    take_turn([&poll, resume = std::move(resume)] { poll.workers().post(resume); });
  });
  std::optional<std::string> text;
  std::exception_ptr failure;
  try {
    if (!kept_.contains(url) || !kept_[url].contains(name)) co_await download(poll, url);
    if (kept_.contains(url) && kept_[url].contains(name)) text = kept_[url][name];
  } catch (...) {
    failure = std::current_exception();
  }
  end_turn();
  if (failure) std::rethrow_exception(failure);
  if (text && text->empty())
    throw FeedError(fmt::format("the model has no {}; set point to an id that it has", name), 200);
  co_return text;
}

}  // namespace buoyd::models
