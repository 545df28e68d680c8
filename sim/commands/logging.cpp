#include "sim/commands/logging.hpp"

#include <spdlog/sinks/base_sink.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

#include <mutex>

#include "sim/io/platform/process.hpp"

namespace zonetwin::sim {
namespace {

class ImpatientSink : public spdlog::sinks::base_sink<std::mutex> {
  void sink_it_(const spdlog::details::log_msg& message) override {
    constexpr int patience_ms = 1000;
    spdlog::memory_buf_t line;
    formatter_->format(message, line);
    stalled_ =
        !platform::write_standard_error({line.data(), line.size()}, stalled_ ? 0 : patience_ms);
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
  if (!platform::standard_error_is_terminal()) log_to(std::make_shared<ImpatientSink>());
}

}  // namespace zonetwin::sim
