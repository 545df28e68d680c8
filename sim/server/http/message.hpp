// An HTTP request and its response, without the library that carries them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace zonetwin::sim {

struct Request {
  std::string method;
  std::string target;  // as sent: encoded, with its query
  std::string host;
  std::optional<std::string> origin;
  std::string authorization;
  std::string body;

  // A target such as "http://host/path" has the host, whatever the header says.
  void take_host_from_target();
  // Decoded. These throw InputError for a broken percent sign.
  std::string path() const;
  std::optional<std::string> query(std::string_view key) const;
};

struct Response {
  int status = 200;
  std::string body;
  std::string content_type = "application/json";
  std::string allow;  // the methods, with status 405
};

// {"error": …}
Response error_response(int status, std::string_view message);

// Everything but letters, digits and "-._~/*,".
std::string percent_encode(std::string_view text);

}  // namespace zonetwin::sim
