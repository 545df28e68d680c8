// This process and the machine that it runs on.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace zonetwin::sim::platform {

// Gives the arguments after the program's name. They and all output are UTF-8 from here on.
std::vector<std::string> start_process(int argc, char** argv);

// Whether a start without arguments most likely comes from a file manager.
bool has_double_clicks();

// Lets a server keep time, hold many connections, and outlive a closed pipe or a file size limit.
void prepare_to_serve();

// Those that ask this process to end.
std::vector<int> stop_signals();

bool standard_error_is_terminal();
// False if it took no byte for `patience_ms`; the rest of the text is then dropped.
bool write_standard_error(std::string_view text, int patience_ms);

std::string machine_name();
// An IPv4 or IPv6 address, as opposed to a name.
bool is_ip_address(const std::string& host);

}  // namespace zonetwin::sim::platform
