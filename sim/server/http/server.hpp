// Serves the API over HTTP/1.1, with bounded sizes and connections.
#pragma once

#include "bus_emulators/transport/transport.hpp"
#include "sim/server/http/api.hpp"
#include "sim/server/http/guard.hpp"

namespace zonetwin::sim {

// Throws bus::TransportError.
std::unique_ptr<bus::Transport> open_http(boost::asio::io_context& loop,
                                          const bus::TransportSpec& spec, const Guard& guard,
                                          Api& api);

}  // namespace zonetwin::sim
