#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/errors.h"
#include "formats/buoys/spotter_samples.h"
#include "formats/common/format.h"

namespace buoyd::buoys {

/// Sofar's answer to a missing or wrong token.
struct SpotterAuthenticationError : InputError {
  using InputError::InputError;
};

struct SpotterReply {
  Batch batch{};
  /// The rows of the longest array, bad ones included. Each array fills by itself, so the reply may lack rows if this
  /// reaches the `limit` of the request.
  std::size_t fullest_array_rows = 0;
  std::vector<SpotterFix> fixes{};  ///< In time order.
};

/// A reply of Sofar's `wave-data` or `latest-data`, as realtime data. A reply without rows gives an empty batch; an
/// error reply, or one that is cut, throws InputError.
///
/// Each sea gives one record, although the reply may describe it several times. A spectrum can be stamped an hour
/// before its own `waves` row, and the start of the period asked for may part the two. So ask for an hour more than is
/// kept.
[[nodiscard]] SpotterReply parse_spotter_reply(std::string_view text, const std::string& source);

/// Empty if the file, whose first text is `start`, is no such reply or has no `spotterId`.
[[nodiscard]] std::string spotter_id_in_reply(const Input& input, std::string_view start);

}  // namespace buoyd::buoys
