// The system's conversion between text encodings.
#pragma once

#include <optional>
#include <string>

namespace zonetwin::sim::platform {

// Nothing if the bytes are not valid in this encoding, such as "UTF-16LE".
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding);

}  // namespace zonetwin::sim::platform
