#include "app/windows/announce.h"

#include <algorithm>

#include <fmt/format.h>

#include "app/forecast/forecasts.h"
#include "app/windows/wording.h"
#include "base/strings.h"

namespace buoyd {
namespace {

struct WindowHeadline {
  MessageType type;
  std::string_view prefix;
};
constexpr std::array<WindowHeadline, 4> window_headlines{{{MessageType::window_opened, ""},
                                                          {MessageType::window_changed, "Changed: "},
                                                          {MessageType::window_confirmed, "Confirmed: "},
                                                          {MessageType::window_cancelled, "CANCELLED: "}}};

/// Two daemons that see the same window give it the same id.
std::string new_window_id(const QueryContext& context, const Station& station, const Activity& activity,
                          const Spell& spell) {
  for (int again = 0;; ++again) {
    std::string id = fmt::format(
        "win_{}_{:012x}", format_compact_date(spell.start),
        stable_hash(fmt::format("{}\n{}\n{}\n{}", station.id, activity.name, format_time(spell.start), again)) >> 16U);
    if (!store::window_exists(context.database, id)) return id;
  }
}

/// By then the window will have been confirmed or withdrawn. If nothing has come, the daemon is not running.
Time look_again_by(const Activity& activity, const Window& window, Time now) {
  if (window.cancelled) return now + forecast_stale_after;
  const Time confirmation = window.spell.start - activity.confirm_before;
  return std::min(
      {window.cycle + forecast_stale_after, window.spell.end, confirmation > now ? confirmation : now + stale_after});
}

void describe_standing(const Plan& plan, const Activity& activity, const Window& window, const Zone& zone,
                       Message& message) {
  const auto bindings =
      plan.job_forecast->bindings(activity.when, {std::max(window.spell.start, message.created), window.spell.end});
  for (const Binding& binding : bindings) message.text += " " + describe_binding(binding) + ".";
  message.text +=
      fmt::format(" {} Forecast: {}.", describe_chance(window.chance, activity), describe_source(*plan.job_forecast));
  const bool imminent = message.created >= window.spell.start - activity.confirm_before;
  if (imminent && plan.present.workable == Truth::no)
    message.text += fmt::format(" The sea at the buoy is still outside the limits: {}.", plan.present.why);
  message.text += window.buoy_silent ? fmt::format(" UNCONFIRMED: {}.", plan.present.why)
                                     : fmt::format(" Based on data to {}.",
                                                   zone.describe(plan.present.measured.value_or(message.created)));
  if (!bindings.empty()) message.fields["binding"] = bindings.front().limit.text();
  if (window.chance) message.fields["chance"] = *window.chance;
  message.fields["model"] = plan.job_forecast->outlooks().front().model;
  message.fields["cycle"] = format_time(window.cycle);
  message.fields["corrected"] = is_corrected(*plan.job_forecast);
  message.fields["buoy_silent"] = window.buoy_silent;
}

Message window_message(const QueryContext& context, const Station& station, const ActivityConfig& config,
                       const Plan& plan, const WindowNews& news) {
  const Activity& activity = config.activity;
  const Window& window = news.window;
  const WindowHeadline& headline = window_headlines[static_cast<std::size_t>(news.kind)];
  const Zone& zone = context.config.zone_of(station.config);
  Message message = message_about(context, station, headline.type, context.now);
  message.rule = activity.name;
  message.topic = "window/" + window.id;
  message.severity = config.severity;
  message.id = message_id(message, window.sequence);
  message.title = fmt::format("{}{}{} at {}", headline.prefix, upper(activity.name.substr(0, 1)),
                              activity.name.substr(1), station.name());
  message.text = fmt::format("{}: {}.{}{}", message.title, describe_spell(window.spell, zone),
                             news.reason.empty() ? "" : " ", news.reason);
  if (!window.cancelled) describe_standing(plan, activity, window, zone, message);
  message.valid_until = look_again_by(activity, window, context.now);
  message.fields.insert({{"window", window.id},
                         {"activity", activity.name},
                         {"start", format_time(window.spell.start)},
                         {"end", format_time(window.spell.end)},
                         {"hours", in_hours(window.spell.length())},
                         {"reason", news.reason}});
  return message;
}

ChangedWindow changed_window(const Activity& activity, const Window& window, Time now) {
  if (!window.chance || window.cancelled) return {activity, window};
  return {activity, window, AnnouncedChance{{std::max(window.spell.start, now), window.spell.end}, *window.chance}};
}

Time next_window_review(const Activity& activity, const std::vector<Window>& windows, const Plan& plan, Time now) {
  Time next = now + 1h;
  const auto no_later_than = [&](Time time) { next = time > now ? std::min(next, time) : next; };
  for (const Window& window : windows) no_later_than(window.spell.start - activity.confirm_before);
  if (plan.present.measured) no_later_than(*plan.present.measured + stale_after + 1s);
  if (plan.job_forecast) no_later_than(plan.job_forecast->outlooks().front().cycle + forecast_stale_after + 1s);
  return next;
}

/// Adds to the update, and returns when time alone could next make a difference.
Time review_activity(const QueryContext& context, const Station& station, const ActivityConfig& config,
                     const Plan& plan, WindowUpdate& update) {
  const Activity& activity = config.activity;
  const auto breach_in = [&](const Spell& spell) {
    return first_breach(context, station, activity, {spell.start, spell.end - 1s});
  };
  const PlannerInput input{context.now, plan.job_forecast ? &*plan.job_forecast : nullptr, plan.why_no_forecast,
                           plan.present.workable, breach_in};
  std::vector<Window> windows = store::load_windows(context.database, station.key, activity.name, context.now);
  for (WindowNews& news : review_windows(activity, windows, input)) {
    if (news.kind == WindowNews::Kind::opened)
      news.window.id = new_window_id(context, station, activity, news.window.spell);
    update.windows.push_back(changed_window(activity, news.window, context.now));
    route(context, window_message(context, station, config, plan, news), update.messages);
    std::erase_if(windows, [&](const Window& window) { return window.id == news.window.id; });
    windows.push_back(news.window);
  }
  return next_window_review(activity, windows, plan, context.now);
}

}  // namespace

WindowUpdate review_station_windows(const QueryContext& context, const Station& station) {
  WindowUpdate update{station.key};
  const auto activities = activities_of(context.config, station);
  for (const ActivityConfig& config : activities) {
    const Time next = review_activity(context, station, config, plan_of(context, station, config.activity), update);
    update.next_review = std::min(update.next_review, next);
  }

  // A window that nobody watches any more must not be left standing.
  for (const std::string& name : store::activities_with_windows(context.database, station.key, context.now)) {
    if (std::ranges::any_of(activities, [&](const ActivityConfig& config) { return config.activity.name == name; }))
      continue;
    ActivityConfig removed;
    removed.activity.name = name;
    review_activity(context, station, removed, {{}, false, {}, "The activity is no longer watched."}, update);
  }
  return update;
}

void save_windows(store::Database& database, const WindowUpdate& update) {
  for (const auto& [activity, window, chance] : update.windows) {
    store::save_window(database, update.station, activity.name, window);
    if (chance) store::save_announced_chance(database, update.station, activity, *chance);
  }
  save_messages(database, update.messages);
}

}  // namespace buoyd
