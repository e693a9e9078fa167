#include "windows/backtest_scores.h"

#include <cmath>

namespace buoyd {

namespace {

constexpr double usual_alpha = 0.8;
constexpr std::array alphas_tried{0.7, 0.8, 0.9, 1.0};
constexpr std::array min_chances_tried{0.0, 0.8, 0.9, 0.95};

std::optional<double> gain_of(std::vector<ScoredJob> jobs) {
  ChanceTally by_alpha;
  for (const ScoredJob& job : jobs) {
    if (job.raw_alpha < usual_alpha) by_alpha.add(1, job.held);
  }
  if (by_alpha.held == 0) return std::nullopt;
  std::ranges::stable_sort(jobs, std::greater(), &ScoredJob::chance);
  ChanceTally by_chance;
  for (const ScoredJob& job : jobs) {
    by_chance.add(job.chance, job.held);
    if (by_chance.count - by_chance.held > by_alpha.count - by_alpha.held) break;
  }
  return static_cast<double>(by_chance.held) / static_cast<double>(by_alpha.held) - 1;
}

/// A coordinator goes by the newest answer, so a start is taken only if it comes before the next question.
TradeOff trade_off(const std::vector<ScoredJob>& jobs, double alpha, double min_chance) {
  TradeOff result{alpha, min_chance};
  std::optional<Duration> wait;
  Time asked = latest_time;
  Time next_asked = latest_time;
  Duration waited{};
  double questions = 0;
  for (auto job = jobs.rbegin(); job != jobs.rend(); ++job) {
    if (job->asked != asked) next_asked = std::exchange(asked, job->asked);
    const bool allowed = job->corrected_alpha < alpha && job->chance >= min_chance;
    if (allowed) ++(job->held ? result.done : result.broken);
    if (job->start <= next_asked && (allowed || wait)) wait = (allowed ? 0s : *wait) + asked_step;
    const bool is_first_of_question = job + 1 == jobs.rend() || job[1].asked != asked;
    if (!is_first_of_question || !wait) continue;
    waited += *wait;
    ++questions;
  }
  if (questions > 0) result.waiting_days = in_hours(waited) / 24 / questions;
  return result;
}

}  // namespace

void ChanceTally::add(double chance, bool did_hold) {
  ++count;
  chances += chance;
  held += did_hold ? 1 : 0;
}

std::optional<double> ChanceTally::mean_chance() const {
  return count > 0 ? std::optional{chances / static_cast<double>(count)} : std::nullopt;
}

std::optional<double> ChanceTally::held_share() const {
  return count > 0 ? std::optional{static_cast<double>(held) / static_cast<double>(count)} : std::nullopt;
}

BacktestScores score_backtest(const Backtest& backtest) {
  BacktestScores scores;
  const auto count = static_cast<double>(backtest.jobs.size());
  for (const ScoredJob& job : backtest.jobs) {
    scores.brier += std::pow(job.chance - (job.held ? 1 : 0), 2) / count;
    scores.brier_yes_no += (job.raw_alpha < 1) == job.held ? 0 : 1 / count;
    scores.reliability[std::min<std::size_t>(static_cast<std::size_t>(10 * job.chance), 9)].add(job.chance, job.held);
    scores.all.add(job.chance, job.held);
    if (job.chance >= 0.9) scores.given_90.add(job.chance, job.held);
  }
  for (const ChanceTally& bin : scores.reliability)
    scores.calibration_error += std::abs(bin.chances - static_cast<double>(bin.held)) / count;
  for (const ScoredWindow& window : backtest.windows) {
    if (window.chance >= 0.9) scores.windows_given_90.add(window.chance, window.held);
  }
  scores.gain = gain_of(backtest.jobs);
  for (const double alpha : alphas_tried) {
    for (const double min_chance : min_chances_tried)
      scores.trade_offs.push_back(trade_off(backtest.jobs, alpha, min_chance));
  }
  return scores;
}

}  // namespace buoyd
