#include "sources/source.h"

namespace buoyd {

/// Declares a model whose output only ever comes through `buoyd import`, so that rules can name it.
Source import_source() {
  const auto read = [](const TomlSection& /*section*/, const StationId& /*station*/, ModelSettings& model) {
    model.hindcast = true;
    return FeedFactory{};
  };
  return {.name = "import", .models = ModelSource{.name = "import", .read = read}};
}

}  // namespace buoyd
