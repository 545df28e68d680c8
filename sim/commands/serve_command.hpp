// `zonetwin serve`
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "sim/server/endpoint_options.hpp"

namespace zonetwin::sim {

struct ServeOptions {
  std::string rail;
  std::string speed = "1";
  bool paused = false;
  std::optional<std::uint64_t> seed;
  EndpointOptions endpoints;
  std::string state;
  std::string scenario;
  std::string record;
  std::string trace;
  bool fail_on_findings = false;
  bool random_readings = false;
  bool greets = false;  // tells a newcomer where the page is
};

int serve(const ServeOptions& options);

// For a double click: the default rail, on free ports if the usual ones are taken.
int serve_unasked();

}  // namespace zonetwin::sim
