#include "sim/io/platform/process.hpp"

#include <arpa/inet.h>
#include <poll.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <csignal>

namespace zonetwin::sim::platform {

std::vector<std::string> start_process(int argc, char** argv) {
  return {argv + std::min(argc, 1), argv + argc};
}

bool has_double_clicks() { return false; }

void prepare_to_serve() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

std::vector<int> stop_signals() {
  struct sigaction present {};
  const bool is_under_nohup =
      sigaction(SIGHUP, nullptr, &present) == 0 && present.sa_handler == SIG_IGN;
  return is_under_nohup ? std::vector{SIGINT, SIGTERM} : std::vector{SIGINT, SIGTERM, SIGHUP};
}

bool standard_error_is_terminal() { return isatty(STDERR_FILENO) != 0; }

bool write_standard_error(std::string_view text, int patience_ms) {
  while (!text.empty()) {
    pollfd log{STDERR_FILENO, POLLOUT, 0};
    if (poll(&log, 1, patience_ms) <= 0) return false;
    const ssize_t written =
        write(STDERR_FILENO, text.data(), std::min<std::size_t>(text.size(), PIPE_BUF));
    if (written <= 0) break;
    text.remove_prefix(written);
  }
  return true;
}

std::string machine_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

bool is_ip_address(const std::string& host) {
  in6_addr parsed{};
  return inet_pton(AF_INET, host.c_str(), &parsed) == 1 ||
         inet_pton(AF_INET6, host.c_str(), &parsed) == 1;
}

}  // namespace zonetwin::sim::platform
