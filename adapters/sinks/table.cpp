#include "sinks/sink.h"

namespace buoyd::sinks {

/// Declares a function that is defined in the file it is named for, and adds its result to the table.
#define ADD_SINK(function)    \
  extern SinkType function(); \
  table.push_back(function())

static std::vector<SinkType> list_sink_types() {
  std::vector<SinkType> table;
  ADD_SINK(webhook_type);
  ADD_SINK(slack_type);
  ADD_SINK(ntfy_type);
  ADD_SINK(email_type);
  ADD_SINK(alertmanager_type);
  ADD_SINK(influxdb_type);
  ADD_SINK(mqtt_type);
  return table;
}

const std::vector<SinkType>& sink_types() {
  static const std::vector<SinkType> all = list_sink_types();
  return all;
}

}  // namespace buoyd::sinks
