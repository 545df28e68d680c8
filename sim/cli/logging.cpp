#include "sim/cli/logging.hpp"

#include <poll.h>
#include <spdlog/sinks/base_sink.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <mutex>

namespace zonetwin::sim {
namespace {

class ImpatientSink : public spdlog::sinks::base_sink<std::mutex> {
  void sink_it_(const spdlog::details::log_msg& message) override {
    constexpr int patience_ms = 1000;
    spdlog::memory_buf_t line;
    formatter_->format(message, line);
    for (std::size_t done = 0; done < line.size();) {
      pollfd log{STDERR_FILENO, POLLOUT, 0};
      stalled_ = poll(&log, 1, stalled_ ? 0 : patience_ms) <= 0;
      if (stalled_) return;
      const ssize_t written = write(STDERR_FILENO, line.data() + done,
                                    std::min<std::size_t>(line.size() - done, PIPE_BUF));
      if (written <= 0) return;
      done += written;
    }
  }
  void flush_() override {}

  bool stalled_ = false;
};

void log_to(const spdlog::sink_ptr& sink) {
  spdlog::set_default_logger(std::make_shared<spdlog::logger>("zonetwin", sink));
  spdlog::set_pattern("%^%l%$: %v");
}

}  // namespace

void log_to_standard_error() { log_to(std::make_shared<spdlog::sinks::stderr_color_sink_mt>()); }

void drop_unread_log_lines() {
  if (isatty(STDERR_FILENO) == 0) log_to(std::make_shared<ImpatientSink>());
}

}  // namespace zonetwin::sim
