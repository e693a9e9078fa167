#pragma once

#include <filesystem>
#include <map>

#include "data/report.h"

/// buoyd's own NetCDF: one station's series after the CF conventions.
///
/// `frequency` holds every band of every grid in the series. A record's own bands are those where its `bandwidth` is
/// not missing, so the sum of `density * bandwidth` is m0 whatever the grid.
namespace buoyd::cf {

struct Description {
  std::string station;
  Site site;
  std::string model;  ///< Empty for measurements.
  std::optional<Time> cycle;
  bool simulated = false;
  std::vector<Grid> grids;
  bool has_directions = false;
};

struct RecordRow {
  Record record;
  SeaState state;
  DataMode rank = DataMode::archive;
  std::optional<double> depth_m;  ///< What the state was computed with.
};

/// Takes rows in time order, a few thousand at a time. Every failure is an Error that names the file.
class Writer {
 public:
  Writer(const std::filesystem::path& path, const Description& description);
  /// Removes a file that was not finished.
  ~Writer();
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;

  void append(std::span<const RecordRow> rows);
  void append(std::span<const Report> rows);
  void finish();

 private:
  using TextAttributes = std::map<std::string, std::string>;

  void check(int status) const;
  void describe(int variable, const TextAttributes& attributes);
  int define(const std::string& name, int type, const std::vector<int>& dimensions, const TextAttributes& attributes);
  void define_flags(const std::string& name, int dimension, const std::string& description,
                    const std::vector<signed char>& values, const std::string& meanings);
  void define_quantity(Quantity quantity, int dimension, const std::string& coordinates);
  void define_site(const Description& description);
  void define_records(const Description& description);
  void define_reports();
  void put(const std::string& name, std::size_t first, std::size_t rows, const std::vector<double>& values);
  void append_spectra(std::span<const RecordRow> rows);

  std::filesystem::path path_;
  std::filesystem::path partial_;
  int id_ = -1;
  std::vector<double> frequencies_;
  bool has_directions_;
  bool of_model_;
  std::size_t records_ = 0;
  std::size_t reports_ = 0;
};

}  // namespace buoyd::cf
