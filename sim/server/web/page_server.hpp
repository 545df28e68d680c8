// The web page's files, and the routes that feed it. None of them changes the twin.
#pragma once

#include "sim/server/bus_monitor.hpp"
#include "sim/server/http/message.hpp"
#include "sim/server/web/trend_history.hpp"

namespace zonetwin::sim {

class PageServer {
 public:
  // It watches the bench from now on, so it must outlive the bench's use.
  explicit PageServer(Bench& bench);
  PageServer(const PageServer&) = delete;
  PageServer& operator=(const PageServer&) = delete;

  // Answers as to a GET, or gives nothing if the path is not one of its own.
  // Throws InputError for a bad query.
  std::optional<Response> get(const Request& request);

 private:
  std::optional<Response> device(std::string_view path, const Request& request);
  Response trend(int device, const Request& request);
  Response frames(const Request& request) const;

  const Twin& twin_;
  TrendHistory trends_;
  BusMonitor monitor_;
};

}  // namespace zonetwin::sim
