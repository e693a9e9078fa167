#pragma once

#include "data/message.h"
#include "rules/condition.h"

namespace buoyd {

struct Rule {
  std::string name;
  Condition when;
  Condition clear;  ///< Empty: it clears when `when` is false.
  Duration hold{};
  Severity severity = Severity::warning;
  std::string meaning;  ///< Opens the message, where the condition alone would not tell a reader enough.

  /// `when` and `clear` together, for finding what must be read.
  [[nodiscard]] Condition all_comparisons() const;
};

/// Where one rule stands at one station.
struct AlertState {
  bool firing = false;
  bool announced_firing = false;  ///< What the sinks were last told.
  std::int64_t changes = 0;       ///< Tells apart two changes at one time, as a revised record can cause.
  std::optional<Time> evaluated;
  std::optional<Time> pending_since;
  std::optional<Time> changed;
  std::string detail;  ///< The readings behind the last change.
  std::optional<double> value;

  bool operator==(const AlertState&) const = default;
};

struct AlertChange {
  AlertState state;  ///< Just after the change.
  bool announce = false;
};

/// Takes one rule through a run of instants and decides which of its changes are news.
class RuleEvaluation {
 public:
  RuleEvaluation(const Rule& rule, AlertState state, Time now) : rule_(rule), state_(std::move(state)), now_(now) {}

  /// Instants must not fall. The last one may be seen again, after a revision.
  void observe(Time time, const Reader& read);

  /// A change is announced if it is at most three hours old, or if fresh data show that it still holds. So the list
  /// may end with a change from an earlier run that has only now been confirmed.
  [[nodiscard]] std::vector<AlertChange> finish();

  [[nodiscard]] const AlertState& state() const { return state_; }

 private:
  [[nodiscard]] bool clears(Truth when, const Reader& read) const;
  void change(Time time, const Reader& read);

  const Rule& rule_;
  AlertState state_;
  Time now_;
  bool confirmed_ = false;
  std::vector<AlertChange> changes_;
};

}  // namespace buoyd
