#include "sim/server/http/guard.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <random>

#include "sim/io/platform/process.hpp"

namespace zonetwin::sim {
namespace {

bool same_name(const std::string& a, const std::string& b) {
  const auto lower = [](unsigned char letter) { return std::tolower(letter); };
  return std::ranges::equal(a, b, {}, lower, lower);
}

std::string without_port(const std::string& host) {
  const std::size_t colon = host.rfind(':');
  const bool has_port = colon != std::string::npos &&
                        host.find_first_not_of("0123456789", colon + 1) == std::string::npos;
  const std::string name = has_port ? host.substr(0, colon) : host;
  return name.starts_with('[') && name.ends_with(']') ? name.substr(1, name.size() - 2) : name;
}

std::string_view bearer_token(const std::string& authorization) {
  const std::size_t start = authorization.find_first_not_of(' ', authorization.find(' '));
  if (start == std::string::npos ||
      !same_name(authorization.substr(0, authorization.find(' ')), "Bearer"))
    return "";
  return std::string_view(authorization).substr(start);
}

// Its time tells nothing of how much of a guess was right.
bool same_secret(std::string_view given, std::string_view secret) {
  std::size_t difference = given.size() ^ secret.size();
  for (std::size_t i = 0; i < given.size(); ++i)
    difference |= static_cast<unsigned char>(given[i] ^ secret[i % secret.size()]);
  return difference == 0;
}

}  // namespace

bool is_loopback(std::string_view host) {
  const std::string name(host);
  return same_name(name, "localhost") || name == "::1" ||
         (name.starts_with("127.") && platform::is_ip_address(name));
}

std::string make_token() {
  std::random_device entropy;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", entropy(), entropy(), entropy(), entropy());
}

std::optional<Response> Guard::refuse(const Request& request) const {
  // A name that an outsider controls can be pointed at this machine; an address cannot.
  const std::string host = without_port(request.host);
  const bool ours =
      is_loopback(host) ||
      (exposed && (platform::is_ip_address(host) || same_name(host, platform::machine_name()))) ||
      std::ranges::any_of(allowed_hosts,
                          [&](const std::string& allowed) { return same_name(host, allowed); });
  if (!ours)
    return error_response(
        403, "this Host is not the twin's; use its address, or start it with --allow-host");
  if (request.origin && *request.origin != "http://" + request.host &&
      *request.origin != "https://" + request.host) {
    return error_response(403, "requests from the pages of another Origin are refused");
  }
  // The page's own files hold nothing of the twin, and a browser fetches them without a token.
  if (token.empty() || !request.path().starts_with("/api/") ||
      same_secret(bearer_token(request.authorization), token))
    return std::nullopt;
  return error_response(401, "send the token as \"Authorization: Bearer TOKEN\"");
}

}  // namespace zonetwin::sim
