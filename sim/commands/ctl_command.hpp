// `zonetwin ctl`: the HTTP API from a shell.
#pragma once

#include <string>
#include <vector>

namespace zonetwin::sim {

struct CtlOptions {
  std::string url = "http://127.0.0.1:8080";
  std::string token;
  std::vector<std::string> words;  // the action and its arguments
};

// One line for each action.
std::string ctl_usage();

int run_ctl(const CtlOptions& options);

}  // namespace zonetwin::sim
