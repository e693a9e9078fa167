#include "store/tallies.h"

#include <algorithm>
#include <optional>

#include "store/series.h"

namespace buoyd::store {
namespace {

/// A part of a period that is summed from the rows.
struct RowPiece {
  Period summed;
  Period read;  ///< Wider, to judge the spacings. It never goes past the period's end.

  bool operator==(const RowPiece&) const = default;
};

/// How the periods are summed. Periods that end together share their last piece.
struct TallyPlan {
  struct Sum {
    std::size_t first_piece = 0;
    std::optional<Period> whole_days{};  ///< Without them, the first piece is the whole period.
    std::size_t last_piece = 0;
  };

  std::vector<Sum> sums;
  std::vector<RowPiece> pieces;
  std::vector<Period> reads;  ///< Oldest first, and apart. They cover what the pieces read.
  std::optional<Period> days;
};

std::vector<Period> joined_reads(std::vector<RowPiece> pieces) {
  std::ranges::sort(pieces, {}, [](const RowPiece& piece) { return piece.read.from; });
  std::vector<Period> reads;
  for (const RowPiece& piece : pieces) {
    if (reads.empty() || piece.read.from > reads.back().to) reads.push_back(piece.read);
    reads.back().to = std::max(reads.back().to, piece.read.to);
  }
  return reads;
}

TallyPlan plan_tallies(std::span<const Period> periods) {
  TallyPlan plan;
  for (const Period period : periods) {
    const auto piece_for = [&](Period part) {
      const RowPiece piece{part, {part.from - spacing_context, std::min(period.to, part.to + spacing_context)}};
      const auto index = static_cast<std::size_t>(std::ranges::find(plan.pieces, piece) - plan.pieces.begin());
      if (index == plan.pieces.size()) plan.pieces.push_back(piece);
      return index;
    };
    const Period days{day_start(period.from + 24h - 1s), day_start(period.to) - 1s};
    if (days.to - days.from < 48h) {
      plan.sums.push_back({piece_for(period)});
      continue;
    }
    plan.sums.push_back({piece_for({period.from, days.from - 1s}), days, piece_for({days.to + 1s, period.to})});
    const Period before = plan.days.value_or(days);
    plan.days = {std::min(before.from, days.from), std::max(before.to, days.to)};
  }
  plan.reads = joined_reads(plan.pieces);
  return plan;
}

std::vector<Tally> tally_by_plan(const TallyPlan& plan, Quantity quantity, const Series& points,
                                 const std::vector<DayTally>& days) {
  std::vector<Tally> of_pieces;
  of_pieces.reserve(plan.pieces.size());
  Series spaced;
  for (const RowPiece& piece : plan.pieces) {
    const auto read = slice(points, piece.read);
    spaced.assign(read.begin(), read.end());
    assign_spacings(spaced);
    of_pieces.push_back(tally(quantity, slice(spaced, piece.summed)));
  }
  std::vector<Tally> totals;
  totals.reserve(plan.sums.size());
  for (const TallyPlan::Sum& sum : plan.sums) {
    Tally& total = totals.emplace_back(of_pieces[sum.first_piece]);
    if (!sum.whole_days) continue;
    for (const DayTally& day : slice(days, *sum.whole_days)) total.add(day.tally);
    total.add(of_pieces[sum.last_piece]);
  }
  return totals;
}

}  // namespace

std::map<Quantity, std::vector<Tally>> tallies_over(Database& database, StationKey station,
                                                    const std::set<Quantity>& quantities,
                                                    std::span<const Period> periods) {
  const TallyPlan plan = plan_tallies(periods);
  std::map<Quantity, std::vector<Tally>> tallies;
  for (const auto& [quantity, points] : load_several_series(database, station, quantities, plan.reads)) {
    const auto days = plan.days ? load_days(database, station, quantity, *plan.days) : std::vector<DayTally>{};
    tallies[quantity] = tally_by_plan(plan, quantity, points, days);
  }
  return tallies;
}

Tally tally_over(Database& database, StationKey station, Quantity quantity, Period period) {
  return tallies_over(database, station, {quantity}, {&period, 1}).at(quantity).front();
}

}  // namespace buoyd::store
