#include "demo/dap2_server.h"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "base/errors.h"
#include "base/strings.h"
#include "net/url.h"

namespace buoyd::replay {
namespace {

using Type = Variable::Type;

struct Axis {
  std::string name;
  std::size_t first = 0;
  std::size_t stride = 1;
  std::size_t count = 0;
};

struct VariableSlice {
  const Variable* variable;
  std::vector<Axis> axes;
};

/// A plain array, a Grid with its maps, or the Structure that is left when a Grid's maps are not asked for.
struct Projection {
  enum class Container : std::uint8_t { none, grid, structure };

  Container container;
  std::vector<VariableSlice> slices;
};

std::string_view type_name(Type type) {
  constexpr std::array names{"Byte", "Int16", "UInt16", "Int32", "UInt32", "Float32", "Float64", "String"};
  return names[static_cast<std::size_t>(type)];
}

class DatasetAtTime {
 public:
  DatasetAtTime(const Dataset& dataset, Time now) : dataset_(dataset) {
    for (const Variable& variable : dataset.variables()) {
      if (!variable.name.ends_with("Time") || variable.dimensions.size() != 1) continue;
      const auto times = dataset.times(variable.name);
      const auto last =
          std::find_if(times.rbegin(), times.rend(), [now](const auto& time) { return time && *time <= now; });
      const bool is_forecast = contains(dataset.source(), "_forecast");
      if (!is_forecast) revealed_[variable.dimensions.front().name] = static_cast<std::size_t>(times.rend() - last);
    }
  }

  /// In the dataset's order, whatever the order asked.
  [[nodiscard]] std::vector<Projection> project(std::string_view constraint) const {
    std::map<const Variable*, Projection> chosen;
    if (constraint.empty()) {
      for (const Variable& variable : dataset_.variables()) chosen[&variable] = projection(variable.name);
    } else {
      for (const auto clause : split(constraint, ',')) {
        Projection asked = projection(clause);
        chosen[asked.slices.front().variable] = asked;
      }
    }
    std::vector<Projection> projections;
    for (auto& [variable, asked] : chosen) projections.push_back(std::move(asked));
    return projections;
  }

 private:
  static void narrow(Axis& axis, std::string_view range) {
    std::vector<std::size_t> numbers;
    for (const auto part : split(range, ':'))
      numbers.push_back(static_cast<std::size_t>(parse_integer(part).value_or(-1)));
    const std::size_t stride = numbers.size() == 3 ? numbers[1] : 1;
    if (numbers.size() > 3 || stride == 0 || numbers.front() > numbers.back() || numbers.back() >= axis.count) {
      throw UsageError("Invalid Parameter Exception: bad range for " + axis.name);
    }
    axis = {axis.name, numbers.front(), stride, (numbers.back() - numbers.front()) / stride + 1};
  }

  [[nodiscard]] Projection projection(std::string_view clause) const {
    const auto pieces = split(clause, '[');
    const auto names = split(pieces.front(), '.');
    const Variable* variable = dataset_.find(names.back());
    if (variable == nullptr || pieces.size() > variable->dimensions.size() + 1)
      throw UsageError("Cannot find " + std::string(names.back()));
    VariableSlice slice{variable, {}};
    for (const Dimension& dimension : variable->dimensions) {
      const auto revealed = revealed_.find(dimension.name);
      slice.axes.push_back({dimension.name, 0, 1, revealed == revealed_.end() ? dimension.size : revealed->second});
      if (slice.axes.size() < pieces.size()) narrow(slice.axes.back(), replace_all(pieces[slice.axes.size()], "]", ""));
    }
    const bool is_grid = slice.axes.size() > 1 &&
                         std::ranges::all_of(slice.axes, [&](const Axis& axis) { return dataset_.find(axis.name); });
    using Container = Projection::Container;
    Projection result{!is_grid ? Container::none : names.size() > 1 ? Container::structure : Container::grid, {slice}};
    if (result.container == Container::grid) {
      for (const Axis& axis : slice.axes) result.slices.push_back({dataset_.find(axis.name), {axis}});
    }
    return result;
  }

  const Dataset& dataset_;
  std::map<std::string, std::size_t> revealed_;
};

std::string declaration(const VariableSlice& slice) {
  std::string text = fmt::format("{} {}", type_name(slice.variable->type), slice.variable->name);
  for (const Axis& axis : slice.axes) text += fmt::format("[{} = {}]", axis.name, axis.count);
  return text + ";\n";
}

std::string dds(const Dataset& dataset, const std::vector<Projection>& projections) {
  std::string text = "Dataset {\n";
  for (const auto& [container, slices] : projections) {
    if (container == Projection::Container::none) {
      text += "    " + declaration(slices.front());
      continue;
    }
    text += container == Projection::Container::grid ? "    Grid {\n     ARRAY:\n" : "    Structure {\n";
    text += "        " + declaration(slices.front());
    for (std::size_t i = 1; i < slices.size(); ++i)
      text += (i == 1 ? "     MAPS:\n        " : "        ") + declaration(slices[i]);
    text += fmt::format("    }} {};\n", slices.front().variable->name);
  }
  return text + fmt::format("}} {};\n", percent_encode(dataset.source()));
}

std::string das_block(std::string_view name, const Attributes& attributes, Type type) {
  std::string text = fmt::format("    {} {{\n", name);
  for (const auto& [key, value] : attributes.text) {
    text += fmt::format("        String {} \"{}\";\n", key,
                        replace_all(replace_all(one_line(value), "\\", "\\\\"), "\"", "\\\""));
  }
  for (const auto& [key, value] : attributes.numbers) {
    const Type own = key != "_FillValue" || type == Type::string ? Type::float64
                     : type == Type::byte                        ? Type::int16
                                                                 : type;
    text += fmt::format("        {} {} {};\n", type_name(own), key, value);
  }
  return text + "    }\n";
}

std::string das(const Dataset& dataset) {
  std::string text = "Attributes {\n";
  for (const Variable& variable : dataset.variables())
    text += das_block(variable.name, variable.attributes, variable.type);
  return text + das_block("NC_GLOBAL", dataset.attributes(), Type::float64) + "}\n";
}

void put(std::string& out, std::uint64_t value, unsigned bytes = 4) {
  while (bytes-- > 0) out += static_cast<char>(value >> (8 * bytes));
}

void put_padded(std::string& out, std::string_view bytes) {
  out.append(bytes).append((4 - bytes.size() % 4) % 4, '\0');
}

/// Where each of the slice's values lies among those of its rows.
std::vector<std::size_t> offsets(const VariableSlice& slice) {
  std::vector<std::size_t> found{0};
  for (std::size_t i = 0; i < slice.axes.size(); ++i) {
    const Axis& axis = slice.axes[i];
    std::vector<std::size_t> finer;
    for (const std::size_t outer : found) {
      for (std::size_t step = 0; step < axis.count; ++step) {
        finer.push_back(outer * slice.variable->dimensions[i].size + (i == 0 ? 0 : axis.first) + step * axis.stride);
      }
    }
    found = std::move(finer);
  }
  return found;
}

void put_values(std::string& out, const Dataset& dataset, const VariableSlice& slice) {
  const Variable& variable = *slice.variable;
  const auto places = offsets(slice);
  const Axis outer = slice.axes.empty() ? Axis{"", 0, 1, 1} : slice.axes.front();
  if (!slice.axes.empty()) put(out, places.size());
  if (variable.type == Type::string) {
    const auto texts = dataset.strings(variable);
    for (const std::size_t place : places) {
      const std::string& text = texts.at(outer.first * variable.values_per_row() + place);
      put(out, text.size());
      put_padded(out, text);
    }
    return;
  }
  if (!slice.axes.empty()) put(out, places.size());
  const auto values = dataset.raw(variable, {outer.first, outer.count == 0 ? 0 : (outer.count - 1) * outer.stride + 1});
  const unsigned width = variable.type == Type::byte && !slice.axes.empty() ? 1 : 4;
  std::string bytes;
  for (const std::size_t place : places) {
    if (variable.type == Type::float64) {
      put(bytes, std::bit_cast<std::uint64_t>(values[place]), 8);
    } else if (variable.type == Type::float32) {
      put(bytes, std::bit_cast<std::uint32_t>(static_cast<float>(values[place])));
    } else {
      put(bytes, static_cast<std::uint64_t>(static_cast<std::int64_t>(values[place])), width);
    }
  }
  put_padded(out, bytes);
}

}  // namespace

HttpResponse dap2_failure(int status, std::string_view message) {
  return {status, "text/plain", fmt::format("Error {{\n    code = {};\n    message = \"{}\";\n}};\n", status, message)};
}

HttpResponse answer_dap2(const Dataset& dataset, std::string_view suffix, std::string_view query, Time now) {
  if (query.find_first_of("[]") != std::string_view::npos) {
    return {400, "text/html", "<!doctype html><html><body><h1>HTTP Status 400 - Bad Request</h1></body></html>"};
  }
  if (suffix == ".das") return {200, "text/plain", das(dataset)};
  if (suffix != ".dds" && suffix != ".dods") return dap2_failure(400, "Unrecognized request");
  try {
    const auto projections = DatasetAtTime(dataset, now).project(percent_decode(query));
    if (suffix == ".dds") return {200, "text/plain", dds(dataset, projections)};
    std::string body = dds(dataset, projections) + "\nData:\n";
    for (const Projection& projection : projections) {
      for (const VariableSlice& slice : projection.slices) put_values(body, dataset, slice);
    }
    return {200, "application/octet-stream", std::move(body)};
  } catch (const UsageError& error) {
    return dap2_failure(400, error.what());
  }
}

}  // namespace buoyd::replay
