#pragma once

namespace zonetwin::sim {

inline constexpr int exit_passed = 0;
inline constexpr int exit_failed = 1;  // an expectation was not met
inline constexpr int exit_bad_input = 2;

}  // namespace zonetwin::sim
