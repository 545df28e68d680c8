// The JSON that the page's routes answer with. docs/web-page.md has an example of each.
#pragma once

#include "sim/web/history/frame_monitor.hpp"
#include "sim/web/history/trend_history.hpp"

namespace zonetwin::sim {

// device_answers.cpp
std::string device_answer(const Twin& twin, int device);
std::string model_answer(const core::Controller& device);
std::string parameters_answer(const core::Controller& device);
// `zones` are those that the curves were taken for.
std::string trend_answer(const TrendHistory::Curves& curves, std::span<const int> zones);

// twin_answers.cpp
std::string summary_answer(const Twin& twin);
std::string events_answer(const Twin& twin);
std::string faults_answer(const Twin& twin);
std::string fault_kinds_answer(const Twin& twin);
std::string frames_answer(const Twin& twin, const FrameMonitor& monitor, std::int64_t after,
                          std::optional<int> endpoint);

}  // namespace zonetwin::sim
