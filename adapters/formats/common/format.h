#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/common/options.h"

namespace buoyd {

class Dataset;

/// A file to be read, and what is known of it from outside.
struct Input {
  std::filesystem::path path;
  std::string name;  ///< For messages.
  ReadOptions options{};

  /// Unpacked.
  [[nodiscard]] std::string bytes() const;
  /// Unpacked and decoded.
  [[nodiscard]] std::string text() const;
};

struct ColumnUse {
  std::string heading;
  std::string read_as;  ///< As `--column` would say it. Empty if the column is ignored.
};

/// A kind of file that is read on its own. NDBC's spectral files come in sets, and are not among these.
struct Format {
  std::string_view name{};
  bool binary = false;  ///< It is recognised by its bytes, and not by its decoded text.
  bool (*recognise)(std::string_view start) = nullptr;
  void (*read)(const Input&, const BatchReceiver&) = nullptr;
  /// Where a series may come as one file for each quantity, this reads all such files as one.
  void (*read_together)(std::span<const Input>, const BatchReceiver&) = nullptr;
  /// How the columns of a table are understood, for a dry run.
  std::vector<ColumnUse> (*columns)(const Input&) = nullptr;
  bool may_be_empty = false;  ///< It is a server's reply, in which no rows is an answer and not a fault.
};

/// A layout of the variables in a NetCDF file or a DAP2 reply.
struct DatasetFormat {
  bool (*recognise)(const Dataset&) = nullptr;
  void (*read)(const Dataset&, const ReadOptions&, const BatchReceiver&) = nullptr;
  /// How its variables are understood, for a dry run.
  std::vector<ColumnUse> (*columns)(const Dataset&, const ReadOptions&) = nullptr;
};

/// The `read` of a model's text file.
template <Batch (*Parse)(std::string_view, const std::string&, const models::PointOptions&)>
void read_model_text(const Input& input, const BatchReceiver& receive) {
  receive(Parse(input.text(), input.name, input.options.hints));
}

/// The `read` of a layout that takes no options.
template <void (*Read)(const Dataset&, const BatchReceiver&)>
void read_without_options(const Dataset& dataset, const ReadOptions& /*options*/, const BatchReceiver& receive) {
  Read(dataset, receive);
}

}  // namespace buoyd
