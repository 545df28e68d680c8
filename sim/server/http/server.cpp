#include "sim/server/http/server.hpp"

#include <fmt/core.h>

#include "bus_emulators/transport/listener.hpp"
#include "sim/io/limits.hpp"
// After our header, which makes these compile.
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http.hpp>

namespace zonetwin::sim {
namespace {

namespace http = boost::beast::http;
using bus::ErrorCode;
using bus::asio::ip::tcp;

constexpr std::size_t most_bytes_discarded = std::size_t{256} << 20U;

class Session : public bus::Connection, public std::enable_shared_from_this<Session> {
 public:
  Session(tcp::socket socket, const Guard& guard, Api& api)
      : socket_(std::move(socket)), guard_(guard), api_(api) {}

  void read_header() {
    parser_.emplace();
    parser_->header_limit(limits::http_header_bytes);
    parser_->body_limit(limits::http_body_bytes);
    http::async_read_header(socket_, buffer_, *parser_,
                            [self = shared_from_this()](const ErrorCode& error, std::size_t) {
                              if (error) return self->fail(error);
                              self->read_body();
                            });
  }

  void close() override {
    ErrorCode already_gone;
    socket_.close(already_gone);
  }

 private:
  void read_body() {
    if (boost::beast::iequals(parser_->get()[http::field::expect], "100-continue")) {
      ErrorCode shows_in_the_read;
      socket_.non_blocking(true, shows_in_the_read);
      socket_.write_some(bus::asio::buffer(std::string_view("HTTP/1.1 100 Continue\r\n\r\n")),
                         shows_in_the_read);
    }
    http::async_read(socket_, buffer_, *parser_,
                     [self = shared_from_this()](const ErrorCode& error, std::size_t) {
                       if (error) return self->fail(error);
                       self->handle();
                     });
  }

  void fail(const ErrorCode& error) {
    keep_alive_ = head_only_ = false;
    if (error == http::error::body_limit) {
      respond(error_response(413, fmt::format("the body is larger than the limit of {} bytes",
                                              limits::http_body_bytes)));
    } else if (error == http::error::header_limit) {
      respond(error_response(431, fmt::format("the header is larger than the limit of {} bytes",
                                              limits::http_header_bytes)));
    } else if (error != http::error::end_of_stream &&
               error.category() == make_error_code(http::error::bad_method).category()) {
      respond(error_response(400, "this is not valid HTTP: " + error.message()));
    }
  }

  void handle() {
    auto& message = parser_->get();
    keep_alive_ = message.keep_alive();
    head_only_ = message.method() == http::verb::head;
    Request request{head_only_ ? "GET" : std::string(message.method_string()),
                    std::string(message.target()),
                    std::string(message[http::field::host]),
                    std::nullopt,
                    std::string(message[http::field::authorization]),
                    std::move(message.body())};
    version_ = message.version();
    request.take_host_from_target();
    if (message.count(http::field::origin) > 0)
      request.origin = std::string(message[http::field::origin]);
    // One that waits for its steps is not idle.
    last_heard = bus::Clock::time_point::max();
    waiting_ = true;
    try {
      if (const auto refusal = guard_.refuse(request)) return respond(*refusal);
      cancel_ = api_.handle(std::move(request), [self = shared_from_this()](Response response) {
        self->respond(std::move(response));
      });
    } catch (const InputError& error) {
      return respond(error_response(400, error.what()));
    }
    if (waiting_) watch_for_hang_up();
  }

  // Steps end with their client, or a long wait that was given up would move a paused clock on.
  void watch_for_hang_up() {
    socket_.async_receive(
        bus::asio::buffer(discarded_, 1), tcp::socket::message_peek,
        [self = shared_from_this(), turn = turn_](const ErrorCode& error, std::size_t) {
          if (error && self->waiting_ && self->turn_ == turn) self->cancel_();
        });
  }

  void respond(Response response) {
    waiting_ = false;
    ++turn_;
    last_heard = bus::Clock::now();
    ErrorCode already_gone;
    socket_.cancel(already_gone);
    response_ = {};
    response_.result(response.status);
    response_.set(http::field::content_type, response.content_type);
    response_.set(http::field::cache_control, "no-store");
    response_.set("X-Content-Type-Options", "nosniff");
    response_.set("Content-Security-Policy",
                  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
                  "frame-ancestors 'none'");
    if (response.status == 401) response_.set(http::field::www_authenticate, "Bearer");
    if (!response.allow.empty()) response_.set(http::field::allow, response.allow);
    response_.keep_alive(keep_alive_);
    if (keep_alive_ && version_ < 11) response_.set(http::field::connection, "keep-alive");
    response_.content_length(response.body.size());
    if (!head_only_) response_.body() = std::move(response.body);
    http::async_write(socket_, response_,
                      [self = shared_from_this()](const ErrorCode& error, std::size_t) {
                        if (error) return;
                        self->response_ = {};
                        if (self->keep_alive_) return self->read_header();
                        ErrorCode gone;
                        self->socket_.shutdown(tcp::socket::shutdown_send, gone);
                        self->discard(0);
                      });
  }

  // Closing with unread bytes would reset the connection, and the client would miss our response.
  void discard(std::size_t so_far) {
    if (so_far > most_bytes_discarded) return;
    socket_.async_read_some(
        bus::asio::buffer(discarded_),
        [self = shared_from_this(), so_far](const ErrorCode& error, std::size_t size) {
          if (!error) self->discard(so_far + size);
        });
  }

  tcp::socket socket_;
  const Guard& guard_;
  Api& api_;
  boost::beast::flat_buffer buffer_;
  std::optional<http::request_parser<http::string_body>> parser_;
  http::response<http::string_body> response_;
  std::array<char, 8192> discarded_{};
  Api::Cancel cancel_;
  std::uint64_t turn_ = 0;
  unsigned version_ = 11;
  bool keep_alive_ = false;
  bool head_only_ = false;
  bool waiting_ = false;
};

class HttpTransport : public bus::Transport {
 public:
  HttpTransport(bus::asio::io_context& loop, const bus::TransportSpec& spec, Guard guard, Api& api)
      : Transport(spec),
        guard_(std::move(guard)),
        listener_(loop, where_, limits::http_connections, [this, &api](tcp::socket socket) {
          auto session = std::make_shared<Session>(std::move(socket), guard_, api);
          session->read_header();
          return session;
        }) {}

 private:
  Guard guard_;
  bus::Listener listener_;
};

}  // namespace

std::unique_ptr<bus::Transport> open_http(boost::asio::io_context& loop,
                                          const bus::TransportSpec& spec, const Guard& guard,
                                          Api& api) {
  return std::make_unique<HttpTransport>(loop, spec, guard, api);
}

}  // namespace zonetwin::sim
