#pragma once

#include <bit>
#include <cstring>
#include <map>

#include "data/quantity.h"
#include "data/spectrum.h"
#include "store/stations.h"

/// How core's types lie in columns and blobs. For the store's own files.
namespace buoyd::store {

static_assert(std::endian::native == std::endian::little, "blobs are little-endian");

/// Quantities that are columns of one table, under their own names.
class QuantityColumns {
 public:
  explicit QuantityColumns(std::vector<Quantity> quantities);

  /// `hm0_m, te_s`
  [[nodiscard]] const std::string& names() const { return names_; }
  /// `?, ?`
  [[nodiscard]] const std::string& placeholders() const { return placeholders_; }
  void bind(Query& query, const Values& values) const;
  [[nodiscard]] Values read(Query& query) const;

 private:
  std::vector<Quantity> quantities_;
  std::string names_;
  std::string placeholders_;
};

template <class Element>
[[nodiscard]] Blob as_blob(const std::vector<Element>& elements) {
  return std::as_bytes(std::span(elements));
}

template <class Element>
[[nodiscard]] std::vector<Element> from_blob(Blob blob) {
  std::vector<Element> elements(blob.size() / sizeof(Element));
  if (!elements.empty()) std::memcpy(elements.data(), blob.data(), elements.size() * sizeof(Element));
  return elements;
}

/// The three columns `grid, density, moments`. Remembers grids, so keep one no longer than its transaction.
class SpectrumColumns {
 public:
  explicit SpectrumColumns(Database& database) : database_(database) {}

  void bind(Query& query, const Spectrum& spectrum, bool with_moments = true);
  [[nodiscard]] Spectrum read(Query& query);
  /// For a query of `time, depth_m` and then these columns.
  void visit_rows(Query row, const SpectrumVisitor& visit);

 private:
  std::int64_t id_of(const Grid& grid);
  Grid grid_with(std::int64_t id);

  Database& database_;
  std::map<Grid, std::int64_t> ids_;
  std::map<std::int64_t, Grid> grids_;
};

}  // namespace buoyd::store
