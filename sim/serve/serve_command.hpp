// `zonetwin serve`
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace zonetwin::sim {

struct ServeOptions {
  std::string rail;
  std::string speed = "1";
  bool paused = false;
  std::optional<std::uint64_t> seed;
  bool any_port = false;
  std::string bind;
  std::string token;
  std::vector<std::string> allowed_hosts;
  std::string state;
  std::string scenario;
  std::string record;
  std::string trace;
  bool fail_on_findings = false;
  bool log_frames = false;
};

int serve(const ServeOptions& options);

}  // namespace zonetwin::sim
