// One HTTP request to a running twin.
#pragma once

#include "sim/server/http/message.hpp"

namespace zonetwin::sim {

// `url` is the twin's, as in http://127.0.0.1:8080. Throws InputError if it does not answer.
Response fetch(std::string_view url, const Request& request);

}  // namespace zonetwin::sim
