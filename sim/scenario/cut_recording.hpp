// Tells a recording that was cut off from one with a slip in it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace zonetwin::sim {

// The text with every whole step and a proper end, if it ends as a cut can leave it.
std::optional<std::string> mend_cut_recording(std::string_view text);

}  // namespace zonetwin::sim
