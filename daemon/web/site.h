#pragma once

#include "config/config.h"
#include "net/clock.h"
#include "web/server.h"

namespace buoyd {

/// The daemon's read-only web side.
class Website {
 public:
  /// Binds the address. Throws Error if it cannot.
  Website(const Config& config, const Clock& clock);

  /// Starts to answer. The database must exist by now.
  void open();
  /// The store may have changed.
  void wake() {}
  [[nodiscard]] std::string url() const;

 private:
  [[nodiscard]] HttpResponse answer(const HttpRequest& request) const;

  const Config& config_;
  const Clock& clock_;
  HttpServer server_;
};

}  // namespace buoyd
