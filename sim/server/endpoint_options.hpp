// What the command line says about a served twin's endpoints.
#pragma once

#include <string>
#include <vector>

namespace zonetwin::sim {

struct EndpointOptions {
  bool any_port = false;
  std::string bind;
  std::string token;
  std::vector<std::string> allowed_hosts;
  bool log_frames = false;
};

}  // namespace zonetwin::sim
