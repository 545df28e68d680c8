// The JSON that the page's routes answer with. docs/web-page.md has an example of each.
#pragma once

#include "sim/server/bus_monitor.hpp"
#include "sim/server/web/trend_history.hpp"

namespace zonetwin::sim {

// One device
std::string device_answer(const Twin& twin, int device);
std::string model_answer(const core::Controller& device);
std::string parameters_answer(const core::Controller& device);
// `zones` are those that the curves were taken for.
std::string trend_answer(const TrendHistory::Curves& curves, std::span<const int> zones);

// The twin as a whole
std::string summary_answer(const Twin& twin, const BusMonitor& monitor);
std::string events_answer(const Twin& twin);
std::string faults_answer(const Twin& twin);
std::string fault_kinds_answer(const Twin& twin);
std::string frames_answer(const Twin& twin, const BusMonitor& monitor, std::int64_t after,
                          std::optional<int> endpoint);

}  // namespace zonetwin::sim
