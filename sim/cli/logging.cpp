#include "sim/cli/logging.hpp"

#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

namespace zonetwin::sim {

void log_to_standard_error() {
  spdlog::set_default_logger(spdlog::stderr_color_mt("zonetwin"));
  spdlog::set_pattern("%^%l%$: %v");
}

}  // namespace zonetwin::sim
