#include "sim/server/http/client.hpp"

#include <fmt/core.h>

#include "bus_emulators/transport/asio.hpp"
#include "sim/io/error.hpp"
// After our header, which makes these compile.
#include <boost/asio/connect.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http.hpp>

namespace zonetwin::sim {

Response fetch(std::string_view url, const Request& request) {
  namespace http = boost::beast::http;
  using bus::asio::ip::tcp;
  constexpr std::string_view scheme = "http://";
  std::string authority(url.substr(url.starts_with(scheme) ? scheme.size() : 0));
  if (authority.ends_with('/')) authority.pop_back();
  if (authority.empty() || authority.find('/') != std::string::npos) {
    throw InputError(
        fmt::format("{} is not a twin's URL; write it like http://127.0.0.1:8080", in_quotes(url)));
  }
  const std::size_t colon = authority.ends_with(']') ? std::string::npos : authority.rfind(':');
  std::string host = authority.substr(0, colon);
  std::erase_if(host, [](char letter) { return letter == '[' || letter == ']'; });

  http::request<http::string_body> message(http::string_to_verb(request.method), request.target, 11,
                                           request.body);
  message.set(http::field::host, authority);
  message.set(http::field::content_type, "application/json");
  if (!request.authorization.empty())
    message.set(http::field::authorization, request.authorization);
  message.prepare_payload();
  try {
    bus::asio::io_context loop;
    tcp::socket socket(loop);
    bus::asio::connect(socket,
                       tcp::resolver(loop).resolve(
                           host, colon == std::string::npos ? "80" : authority.substr(colon + 1)));
    http::write(socket, message);
    boost::beast::flat_buffer buffer;
    http::response_parser<http::string_body> parser;
    parser.body_limit(std::numeric_limits<std::uint64_t>::max());
    http::read(socket, buffer, parser);
    return {static_cast<int>(parser.get().result_int()), std::move(parser.get().body())};
  } catch (const boost::system::system_error& error) {
    throw InputError(
        fmt::format("no twin answers at {}: {}; start `zonetwin serve`, or give its --url", url,
                    error.code().message()));
  }
}

}  // namespace zonetwin::sim
