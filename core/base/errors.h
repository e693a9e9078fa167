#pragma once

#include <stdexcept>

namespace buoyd {

/// Any failure whose message is fit to show to a user.
struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A wrong command line, config or request: the user has something to correct.
struct UsageError : Error {
  using Error::Error;
};

/// A file or reply that cannot be read as what it should be.
struct InputError : Error {
  using Error::Error;
};

}  // namespace buoyd
