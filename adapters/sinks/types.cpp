#include "sinks/types.h"

namespace buoyd::sinks {

const std::vector<SinkType>& sink_types() {
  static const std::vector<SinkType> types{webhook_type(),      slack_type(),    ntfy_type(), email_type(),
                                           alertmanager_type(), influxdb_type(), mqtt_type()};
  return types;
}

}  // namespace buoyd::sinks
