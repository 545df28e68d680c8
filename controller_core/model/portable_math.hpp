// Functions that the C libraries round differently. These use only the operations that IEEE 754
// defines to the bit, so that a trace is the same on every platform.
#pragma once

namespace zonetwin::core {

// For angles up to some thousands. It is rounded correctly, as glibc's nearly always is.
double portable_sin(double angle);

// For values whose squares are finite.
double portable_atan(double x);
double portable_hypot(double x, double y);

}  // namespace zonetwin::core
