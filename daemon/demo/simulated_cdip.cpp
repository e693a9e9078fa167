#include <functional>

#include "demo/simulated.h"

namespace buoyd::replay {
namespace {

using Type = Variable::Type;

constexpr float fill = -999.99F;
constexpr Position mooring{44.5, -124.3};

/// Makes each row when it is asked for.
class SimulatedBuoyFile final : public Dataset {
 public:
  SimulatedBuoyFile(const SimulatedSea& sea, const std::string& name, Period period) : Dataset(name), sea_(sea) {
    for (Time time = std::chrono::ceil<std::chrono::hours>(period.from); time <= period.to; time += 30min) {
      if (!sea.is_silent(time)) times_.push_back(time);
    }
    attributes_.text["title"] = "Simulated wave measurements";
    const Dimension records{"waveTime", times_.size()};
    const Dimension fixes{"gpsTime", times_.size()};
    const Dimension bands{"waveFrequency", grid_->size()};
    const auto seconds = [this](std::size_t row) {
      return std::vector{static_cast<double>(unix_seconds(times_[row]))};
    };
    const auto constant = [](double value) { return [value](std::size_t /*row*/) { return std::vector{value}; }; };

    add("waveTime", Type::int32, {records}, seconds);
    add("waveFlagPrimary", Type::byte, {records}, constant(1));
    add("waveFrequency", Type::float32, {bands},
        [this](std::size_t band) { return std::vector{grid_->centre_hz[band]}; });
    add("waveBandwidth", Type::float32, {bands},
        [this](std::size_t band) { return std::vector{grid_->width_hz[band]}; });
    add("waveEnergyDensity", Type::float32, {records, bands}, [this](std::size_t row) {
      const auto density = sea_.measure(times_[row], grid_).density;
      return std::vector<double>(density.begin(), density.end());
    });
    for (const auto& moment : {std::pair{"waveA1Value", &Moments::a1},
                               {"waveB1Value", &Moments::b1},
                               {"waveA2Value", &Moments::a2},
                               {"waveB2Value", &Moments::b2}}) {
      add(moment.first, Type::float32, {records, bands}, [this, part = moment.second](std::size_t row) {
        std::vector<double> values;
        for (const Moments& band : sea_.measure(times_[row], grid_).moments)
          values.push_back(band.known() ? band.*part : fill);
        return values;
      });
    }
    add("gpsTime", Type::int32, {fixes}, seconds);
    add("gpsLatitude", Type::float32, {fixes},
        [this](std::size_t row) { return std::vector{mooring.latitude + 0.0003 * sea_.wander(20, times_[row], 6h)}; });
    add("gpsLongitude", Type::float32, {fixes}, constant(mooring.longitude));
    add("metaStationName", Type::string, {}, nullptr);
    add("metaDeployLatitude", Type::float32, {}, constant(mooring.latitude));
    add("metaDeployLongitude", Type::float32, {}, constant(mooring.longitude));
    add("metaWaterDepth", Type::float32, {}, constant(70));
  }

  [[nodiscard]] std::vector<double> raw(const Variable& variable, Rows rows) const override {
    std::vector<double> values;
    for (std::size_t row = rows.first; row < rows.first + rows.count; ++row) {
      const auto more = makers_.at(variable.name)(row);
      values.insert(values.end(), more.begin(), more.end());
    }
    return values;
  }

  [[nodiscard]] std::vector<std::string> strings(const Variable& /*the name*/) const override {
    return {"Simulated Waverider"};
  }

 private:
  using RowMaker = std::function<std::vector<double>(std::size_t)>;

  void add(const std::string& name, Type type, std::vector<Dimension> dimensions, RowMaker maker) {
    Variable variable{name, type, std::move(dimensions), {}};
    if (name.ends_with("Time")) variable.attributes.text["units"] = "seconds since 1970-01-01 00:00:00 UTC";
    if (variable.dimensions.size() == 2) variable.attributes.numbers["_FillValue"] = fill;
    variables_.push_back(std::move(variable));
    makers_[name] = std::move(maker);
  }

  SimulatedSea sea_;
  Grid grid_ = waverider_grid();
  std::vector<Time> times_;
  std::map<std::string, RowMaker> makers_;
};

}  // namespace

std::shared_ptr<const Dataset> cdip_dataset(const SimulatedSea& sea, const std::string& name, Period period) {
  return std::make_shared<const SimulatedBuoyFile>(sea, name, period);
}

}  // namespace buoyd::replay
