#pragma once

#include "arrays/dataset.h"

namespace buoyd::cf {

/// What `Writer` wrote, as its sources gave it.
void read_export(const Dataset& dataset, const BatchReceiver& receive);

}  // namespace buoyd::cf
