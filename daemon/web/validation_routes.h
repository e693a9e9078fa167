#pragma once

#include "web/api_request.h"

/// The routes below a station that hold its models against its buoy. Each throws BadRequest.
namespace buoyd {

[[nodiscard]] HttpResponse answer_validation(const ApiRequest& request);
/// All the station's models, their differences and their charts: the dashboard's Validation view.
[[nodiscard]] HttpResponse answer_comparison(const ApiRequest& request);
[[nodiscard]] HttpResponse answer_pairs(const ApiRequest& request);

}  // namespace buoyd
