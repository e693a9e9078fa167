#pragma once

#include <filesystem>
#include <string>
#include <string_view>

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

/// A kind of file that is read on its own. NDBC's spectral files come in sets, and are not among these.
struct Format {
  std::string_view name{};
  bool binary = false;  ///< It is recognised by its bytes, and not by its decoded text.
  bool (*recognise)(std::string_view start) = nullptr;
  void (*read)(const Input&, const BatchReceiver&) = nullptr;
  bool read_together = false;  ///< A series may come as one file for each quantity, so the files are combined.
};

/// A layout of the variables in a NetCDF file or a DAP2 reply.
struct DatasetFormat {
  std::string_view variable{};  ///< The one that marks it, named to the user when no layout fits. May be empty.
  bool (*recognise)(const Dataset&) = nullptr;
  void (*read)(const Dataset&, const ReadOptions&, const BatchReceiver&) = nullptr;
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
