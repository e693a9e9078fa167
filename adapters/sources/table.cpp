#include "sources/source.h"

namespace buoyd {

/// Declares a function that is defined in the file it is named for, and adds its result to the table.
#define ADD_SOURCE(function) \
  extern Source function();  \
  table.push_back(function())

/// Messages list the sources in this order, and a bare station id goes to the first that takes it.
static std::vector<Source> list_sources() {
  std::vector<Source> table;
  ADD_SOURCE(ndbc_source);
  ADD_SOURCE(gfswave_source);
  ADD_SOURCE(gefswave_source);
  ADD_SOURCE(cdip_source);
  ADD_SOURCE(coops_source);
  ADD_SOURCE(open_meteo_source);
  ADD_SOURCE(spotter_source);
  ADD_SOURCE(erddap_source);
  ADD_SOURCE(folder_source);
  ADD_SOURCE(url_source);
  ADD_SOURCE(import_source);
  return table;
}

const std::vector<Source>& sources() {
  static const std::vector<Source> all = list_sources();
  return all;
}

}  // namespace buoyd
