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

  // Decoded. These throw InputError for a broken percent sign.
  std::string path() const;
  std::optional<std::string> query(std::string_view key) const;
};

struct Response {
  int status = 200;
  std::string body;
  std::string content_type = "application/json";
};

// {"error": …}
Response error_response(int status, std::string_view message);

// Everything but letters, digits and "-._~/*,".
std::string percent_encode(std::string_view text);

}  // namespace zonetwin::sim
