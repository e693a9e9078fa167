#pragma once

#include "arrays/dataset.h"
#include "support/process.h"

/// Made-up inputs in the providers' formats.
namespace buoyd::test {

/// A spectrum of this height and a 10 s peak, which differs a little with the time so that it is no flat line.
Record sea(Time time, double hm0_m, const Grid& grid = ndbc_grid());

/// Hourly, or at another step, with these heights.
std::vector<Record> seas(Time start, const std::vector<double>& heights, Duration step = 1h);

std::string realtime_density(const std::vector<Record>& records);
/// `kind` is `alpha1`, `alpha2`, `r1` or `r2`; every band has the one value.
std::string realtime_directions(const std::string& kind, const std::vector<Record>& records, double value);
std::string yearly_density(const std::vector<Record>& records);

inline const std::string met_header =
    "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES  ATMP  WTMP  DEWP  VIS PTDY  TIDE\n"
    "#yr  mo dy hr mn degT m/s  m/s     m   sec   sec degT   hPa  degC  degC  degC  nmi  hPa    ft\n";
std::string met_row(Time time, double wind_m_s, const std::string& height = "MM");

/// A CDIP file in memory. Tests may edit its arrays.
class CdipFile final : public Dataset {
 public:
  explicit CdipFile(const std::vector<Record>& records, double depth_m = 100, const std::string& name = "139p1_rt.nc");

  void add(const std::string& name, Variable::Type type, std::vector<Dimension> dimensions, std::vector<double> values);
  [[nodiscard]] std::vector<double> raw(const Variable& variable, Rows rows) const override;
  [[nodiscard]] std::vector<std::string> strings(const Variable& /*variable*/) const override { return {}; }

  std::map<std::string, std::vector<double>> arrays;
};

/// Writes a NetCDF file from CDL with `ncgen`; `kind` is `classic` or `nc4`.
std::string netcdf_from(const TempDir& dir, const std::string& name, const std::string& cdl,
                        const std::string& kind = "classic");
extern const std::string cdip_cdl;

}  // namespace buoyd::test
