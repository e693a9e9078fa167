#include "sources/ndbc/history_feed.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "base/strings.h"
#include "formats/ndbc/met.h"
#include "formats/ndbc/spectra.h"
#include "sources/history_feed.h"
#include "text/bytes.h"
#include "text/decode.h"

namespace buoyd::ndbc {
namespace {

constexpr int first_year = 1970;
constexpr std::size_t max_archive_bytes = std::size_t{64} << 20U;
constexpr std::size_t rows_per_batch = 2000;

struct Product {
  std::string_view name;
  std::string_view folder;
  char letter;

  [[nodiscard]] bool is_spectra() const { return letter == spectral_files.front().letter; }
};

constexpr std::array products{Product{"spectra", spectral_files.front().folder, spectral_files.front().letter},
                              Product{"weather", "stdmet", 'h'}, Product{"continuous wind", "cwind", 'c'}};

/// One of the ways in which a stretch of time is filed, whatever the product.
struct ArchivePeriod {
  enum class Kind : std::uint8_t { year, rest_of_year, month, newest_month };
  Kind kind;
  int year;
  int month = 1;

  [[nodiscard]] bool is_year() const { return kind == Kind::year || kind == Kind::rest_of_year; }
  [[nodiscard]] Period period() const {
    return {month_start(year, month), month_start(year, month + (is_year() ? 12 : 1)) - 1s};
  }

  [[nodiscard]] std::string path(const std::string& station, std::string_view folder, char letter) const {
    if (is_year())
      return fmt::format("historical/{}/{}{}{}{}.txt.gz", folder, station, letter, kind == Kind::year ? "" : "b", year);
    const std::string start = fmt::format("{}/{}/{}", folder, month_name(month).substr(0, 3), station);
    return kind == Kind::month ? fmt::format("{}{:x}{}.txt.gz", start, month, year) : start + ".txt";
  }

  /// For receipts. A month is one archive under either of its paths.
  [[nodiscard]] std::string name(const std::string& station, std::string_view folder, char letter) const {
    return ArchivePeriod{is_year() ? kind : Kind::month, year, month}.path(station, folder, letter);
  }
};

class NdbcHistory final : public HistoryFeed {
 public:
  NdbcHistory(const std::string& root_url, const std::string& station, Period wanted)
      : root_(root_url + "/data/"), station_(lower(station)), wanted_(wanted) {}

  [[nodiscard]] std::string download_size(Time now) const override {
    // Five spectral files, weather and wind, all gzipped. A part of a year takes the whole year's files.
    constexpr double megabytes_a_year = 5;
    return fmt::format("{} MB for each year that NDBC has, so {}.", megabytes_a_year,
                       describe_download(std::ceil(years_to_fetch(wanted_, first_year, now)), megabytes_a_year));
  }

 private:
  Task<std::vector<ArchivePiece>> pieces(Poll& poll) override {
    std::vector<ArchivePiece> all;
    const int last_year = to_calendar(std::min(wanted_.to, poll.now())).year;
    for (const Product& product : products) {
      for (int year = std::max(first_year, to_calendar(wanted_.from).year); year <= last_year; ++year) {
        all.push_back({std::string(product.name),
                       clipped(ArchivePeriod{ArchivePeriod::Kind::year, year}.period(), poll.now()),
                       [this, &product, year](Poll& during) { return fetch_year(during, product, year); }});
      }
    }
    co_return all;
  }

  [[nodiscard]] Period clipped(Period period, Time now) const {
    return {std::max(period.from, wanted_.from), std::min({period.to, wanted_.to, now})};
  }

  Task<bool> fetch_year(Poll& poll, const Product& product, int year) {
    const Time now = poll.now();
    const ArchivePeriod first{ArchivePeriod::Kind::year, year};
    const ArchivePeriod rest{ArchivePeriod::Kind::rest_of_year, year};
    const bool has_first = co_await fetch(poll, product, first);
    const bool has_rest = co_await fetch(poll, product, rest);
    if (has_first || has_rest || year < to_calendar(now).year - 1) co_return has_first || has_rest;

    for (int month = 1; month <= 12; ++month) {
      const ArchivePeriod finished{ArchivePeriod::Kind::month, year, month};
      const ArchivePeriod newest{ArchivePeriod::Kind::newest_month, year, month};
      const Period span = finished.period();
      if (span.to >= now || span.to < wanted_.from || span.from > wanted_.to) continue;
      bool exists = co_await fetch(poll, product, finished);
      if (!exists && span.from > now - Days{366}) exists = co_await fetch(poll, product, newest);
      if (!exists) poll.lacks(std::string(product.name), clipped(span, now));
    }
    co_return true;
  }

  /// False if there is no such file, or nothing in it.
  Task<bool> fetch(Poll& poll, const Product& product, const ArchivePeriod& archive) {
    const std::string name = archive.name(station_, product.folder, product.letter);
    const std::string empty = name + " empty";
    bool complete = co_await has_been_stored(poll, name, archive.period(), wanted_);
    if (complete && product.is_spectra()) complete = !co_await directions_have_appeared(poll, archive);
    if (complete) co_return true;
    const bool known_empty = co_await poll.remembers(empty);
    if (known_empty) co_return false;

    std::optional<std::size_t> rows;
    if (product.is_spectra()) {
      rows = co_await fetch_spectra(poll, archive);
    } else {
      rows = co_await fetch_weather(poll, product, archive);
    }
    if (!rows || (*rows == 0 && !archive.is_year())) co_return false;
    const std::string receipt = *rows == 0 ? empty : receipt_for(name, archive.period(), wanted_);
    co_await poll.remember(receipt);
    co_return *rows > 0;
  }

  [[nodiscard]] std::string directions_name(const ArchivePeriod& archive) const {
    return archive.name(station_, spectral_files.back().folder, spectral_files.back().letter);
  }

  /// For a archive whose density is stored. Directions can be filed later than it.
  Task<bool> directions_have_appeared(Poll& poll, const ArchivePeriod& archive) {
    const std::string name = directions_name(archive);
    const bool stored = co_await has_been_stored(poll, name, archive.period(), wanted_);
    if (stored) co_return false;
    const std::string path = archive.path(station_, spectral_files.back().folder, spectral_files.back().letter);
    const auto table = co_await download(poll, path, &parse_band_table);
    if (!table) poll.lacks("directions", clipped(archive.period(), poll.now()));
    co_return table.has_value();
  }

  template <class Parsed>
  Task<std::optional<Parsed>> download(Poll& poll, const std::string& path,
                                       Parsed (*parse)(std::string_view, const std::string&)) {
    Request request;
    request.url = root_ + path;
    request.max_bytes = max_archive_bytes;
    Reply reply = co_await poll.fetch(request);
    if (reply.status == 404) co_return std::nullopt;
    if (!reply.ok()) throw FeedError(path, reply);
    co_return parse_reply(
        reply, [&] { return parse(decode_text(gunzip(std::move(reply.body), path, max_archive_bytes)), path); });
  }

  /// Returns how many of the batch's rows belong to the archive.
  Task<std::size_t> store(Poll& poll, Batch& batch, const ArchivePeriod& archive) {
    // The newest month's name has no year, so the file may be left over from the year before.
    if (archive.kind == ArchivePeriod::Kind::newest_month)
      keep_within(batch, {archive.period().from - 1h, archive.period().to});
    const std::size_t rows = batch.records.size() + batch.reports.size();
    // A year can begin on 31 December, and those rows are in no other file.
    keep_within(batch, {wanted_.from > archive.period().from ? wanted_.from : earliest_time,
                        wanted_.to < archive.period().to ? wanted_.to : latest_time});
    batch.rank = DataMode::archive;
    co_await poll.store(batch);
    co_return rows;
  }

  Task<std::optional<std::size_t>> fetch_weather(Poll& poll, const Product& product, const ArchivePeriod& archive) {
    const std::string path = archive.path(station_, product.folder, product.letter);
    auto batch = co_await download(poll, path, &parse_met);
    if (!batch) co_return std::nullopt;
    co_return co_await store(poll, *batch, archive);
  }

  Task<std::optional<std::size_t>> fetch_spectra(Poll& poll, const ArchivePeriod& archive) {
    SpectralSet tables;
    std::exception_ptr failure;
    for (std::size_t role = 0; role < role_count; ++role) {
      const std::string path = archive.path(station_, spectral_files[role].folder, spectral_files[role].letter);
      try {
        tables[role] = co_await download(poll, path, &parse_band_table);
      } catch (const FeedError&) {
        if (role == 0) throw;
        failure = std::current_exception();
      }
      if (!tables[role]) break;
    }
    if (!tables.front()) co_return std::nullopt;
    std::size_t rows = 0;
    for (std::size_t first = 0; first == 0 || first < tables.front()->rows.size(); first += rows_per_batch) {
      Batch batch = join_spectra(tables, first, rows_per_batch);
      rows += co_await store(poll, batch, archive);
    }
    // The density is in by now. Without a receipt, its directions are asked for again.
    if (failure) std::rethrow_exception(failure);
    if (rows > 0 && !tables.back()) poll.lacks("directions", clipped(archive.period(), poll.now()));
    const std::string receipt = receipt_for(directions_name(archive), archive.period(), wanted_);
    if (rows > 0 && tables.back()) co_await poll.remember(receipt);
    co_return rows;
  }

  std::string root_;
  std::string station_;
  Period wanted_;
};

}  // namespace

std::unique_ptr<Feed> history_feed(const std::string& root_url, const std::string& station, Period wanted) {
  return std::make_unique<NdbcHistory>(root_url, station, wanted);
}

}  // namespace buoyd::ndbc
