#pragma once

#include <string>
#include <vector>

#include "data/record.h"
#include "support/basics.h"

/// Made-up files of wave buoys, each written from records by its maker's own conventions.
namespace buoyd::test {

/// One system of waves, with a normal distribution of directions.
struct WaveTrain {
  double hm0_m = 2;
  double tp_s = 10;
  double from_deg = 280;
  double spread_deg = 25;
};

Record directional_sea(Time time, const std::vector<WaveTrain>& trains, const Grid& grid);

/// Entries of a Spotter reply's `frequencyData` and `waves`.
Json spotter_frequency_entry(const Record& record);
Json spotter_waves_entry(Time time, double hm0_m);

/// `lists` gives the layout with a list in each cell.
std::string spotter_csv_of(const std::vector<Record>& records, bool lists);

std::string datawell_spt_of(const Record& record);

extern const std::string datawell_his_rows;

/// 1 m2/Hz at 0.1 Hz and 0.5 at 0.2 Hz, in bands of 0.1 Hz; the directional one has it from the west.
extern const std::string triaxys_nondirspec;
extern const std::string triaxys_dirspec;

}  // namespace buoyd::test
