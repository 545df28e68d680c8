// Results as JUnit XML, for CI systems.
#pragma once

#include <span>

#include "sim/commands/run/case_runner.hpp"

namespace zonetwin::sim {

std::string junit_xml(std::span<const CaseResult> results);

}  // namespace zonetwin::sim
