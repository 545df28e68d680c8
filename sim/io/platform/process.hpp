// This process and the machine that it runs on.
#pragma once

#include <string>
#include <string_view>

namespace zonetwin::sim::platform {

// Lets a server outlive a closed pipe or a file size limit, and hold many connections.
void prepare_to_serve();

// As under nohup.
bool ignores_hang_up();

bool standard_error_is_terminal();
// False if it took no byte for `patience_ms`; the rest of the text is then dropped.
bool write_standard_error(std::string_view text, int patience_ms);

std::string machine_name();
// An IPv4 or IPv6 address, as opposed to a name.
bool is_ip_address(const std::string& host);

}  // namespace zonetwin::sim::platform
