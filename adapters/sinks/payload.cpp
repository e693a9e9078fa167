#include "sinks/payload.h"

namespace buoyd::sinks {
namespace {

struct FieldToJson {
  Json operator()(double value) const { return number(value); }
  Json operator()(bool value) const { return value; }
  Json operator()(const std::string& value) const { return value; }
};

}  // namespace

Json payload_of(const Message& message) {
  Json data{{"id", message.id},
            {"rule", message.rule},
            {"station", message.station},
            {"station_name", message.station_name},
            {"time", format_time(message.time)},
            {"severity", name_of(message.severity)},
            {"title", message.title},
            {"message", message.text},
            {"valid_until", time_or_null(message.valid_until)}};
  if (message.is_data()) {
    for (const char* unused : {"rule", "severity", "title", "message", "valid_until"}) data.erase(unused);
  }
  for (const auto& [name, value] : message.fields) data[name] = std::visit(FieldToJson{}, value);
  return {{"type", name_of(message.type)}, {"timestamp", format_time(message.time)}, {"data", std::move(data)}};
}

}  // namespace buoyd::sinks
