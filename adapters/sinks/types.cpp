#include "sinks/types.h"

namespace buoyd::sinks {

const std::vector<SinkType>& sink_types() {
  static const std::vector<SinkType> types{webhook_type()};
  return types;
}

}  // namespace buoyd::sinks
