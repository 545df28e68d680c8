// Who may use the HTTP endpoint. The API controls the twin, and any web page can send requests to
// loopback, so Host and Origin are checked even there.
#pragma once

#include <vector>

#include "sim/server/http/message.hpp"

namespace zonetwin::sim {

struct Guard {
  std::string token;     // empty is none
  bool exposed = false;  // it is bound to more than loopback
  std::vector<std::string> allowed_hosts;

  // The response that turns a request away, if it must be.
  std::optional<Response> refuse(const Request& request) const;
};

bool is_loopback(std::string_view host);
std::string make_token();

}  // namespace zonetwin::sim
