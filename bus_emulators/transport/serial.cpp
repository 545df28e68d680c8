// A real serial port. One that is unplugged is opened again when it is back.
#include <fmt/core.h>
#include <unistd.h>

#include <array>

#include "bus_emulators/transport/baud_rate.hpp"
#include "bus_emulators/transport/channel.hpp"
#include "bus_emulators/transport/media.hpp"
// After our header, which makes this one compile.
#include <boost/asio/serial_port.hpp>

namespace zonetwin::bus {
namespace {

using Port = asio::serial_port;

bool is_pseudo_terminal(const std::filesystem::path& port) {
  std::error_code gone;
  return std::filesystem::canonical(port, gone).parent_path() == "/dev/pts";
}

class SerialChannel : public Channel {
 public:
  SerialChannel(asio::io_context& loop, const TransportSpec& spec, Responder& responder)
      : Channel(loop, spec, responder), spec_(spec), port_(loop), retry_(loop) {
    if (const ErrorCode error = open()) {
      throw TransportError(
          fmt::format("cannot open the serial port {} at {} baud: {}; check its name, its settings "
                      "and your access to it",
                      spec.path.string(), spec.baud, error.message()));
    }
  }

  void start() {
    port_.async_read_some(asio::buffer(buffer_), [this](const ErrorCode& error, std::size_t size) {
      if (error == asio::error::operation_aborted) return;
      if (error) return reopen();
      take_stream({buffer_.data(), size});
      start();
    });
  }

 private:
  ErrorCode open() {
    const auto parity = spec_.parity == Parity::none   ? Port::parity::none
                        : spec_.parity == Parity::even ? Port::parity::even
                                                       : Port::parity::odd;
    ErrorCode error;
    port_.open(spec_.path.string(), error);
    ErrorCode has_no_name;
    if (!error) port_.set_option(Port::baud_rate(spec_.baud), has_no_name);
    if (!error) port_.set_option(Port::character_size(8), error);
    if (!error)
      port_.set_option(
          Port::stop_bits(spec_.stop_bits == 2 ? Port::stop_bits::two : Port::stop_bits::one),
          error);
    if (!error) port_.set_option(Port::flow_control(Port::flow_control::none), error);
    // A pseudo-terminal, such as one of socat's, has no parity.
    if (!error && !is_pseudo_terminal(spec_.path)) port_.set_option(Port::parity(parity), error);
    if (!error && has_no_name && !set_baud_rate(port_.native_handle(), spec_.baud))
      error.assign(errno, boost::system::system_category());
    return error;
  }

  void reopen() {
    ErrorCode already_gone;
    port_.close(already_gone);
    reset();
    retry_.expires_after(std::chrono::milliseconds(250));
    retry_.async_wait([this](const ErrorCode& cancelled) {
      if (cancelled) return;
      if (open()) return reopen();
      start();
    });
  }

  void send(ByteView bytes, const Peer& /*peer*/) override {
    // The port does not block. What does not fit into its buffer is lost, as on a jammed line.
    [[maybe_unused]] const ssize_t sent =
        ::write(port_.native_handle(), bytes.data(), bytes.size());
  }

  TransportSpec spec_;
  Port port_;
  asio::steady_timer retry_;
  std::array<std::uint8_t, 1024> buffer_{};
};

}  // namespace

std::unique_ptr<Transport> open_serial(asio::io_context& loop, const TransportSpec& spec,
                                       Responder& responder) {
  return std::make_unique<SingleChannel<SerialChannel>>(loop, spec, responder);
}

}  // namespace zonetwin::bus
