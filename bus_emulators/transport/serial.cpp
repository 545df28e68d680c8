// A real serial port. One that is unplugged is opened again when it is back.
#include <fmt/core.h>

#include <array>

#include "bus_emulators/transport/media.hpp"
#include "bus_emulators/transport/system.hpp"

namespace zonetwin::bus {
namespace {

using Port = asio::serial_port;

class SerialChannel : public Channel {
 public:
  SerialChannel(asio::io_context& loop, TransportSpec& spec, Responder& responder)
      : Channel(loop, spec, responder), spec_(spec), port_(loop), retry_(loop) {
    spec.path = spec_.path = system::serial_port_at(spec.path);
    if (const ErrorCode error = open()) {
      throw TransportError(
          fmt::format("cannot open the serial port {} at {} baud: {}; check its name, its settings "
                      "and your access to it",
                      spec.path.string(), spec.baud, error.message()));
    }
  }

  void start() {
    port_.async_read_some(asio::buffer(buffer_), [this](const ErrorCode& error, std::size_t size) {
      // Windows aborts the read of an adapter that is unplugged.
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
    if (!error) port_.set_option(Port::character_size(8), error);
    if (!error)
      port_.set_option(
          Port::stop_bits(spec_.stop_bits == 2 ? Port::stop_bits::two : Port::stop_bits::one),
          error);
    if (!error) port_.set_option(Port::flow_control(Port::flow_control::none), error);
    if (!error && system::has_parity(spec_.path)) port_.set_option(Port::parity(parity), error);
    return error ? error : system::set_baud_rate(port_, spec_.baud);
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
    // What does not fit is lost, as on a jammed line.
    if (waiting_.size() < buffer_.size()) append(waiting_, bytes);
    if (leaving_.empty()) flush();
  }

  void flush() {
    append(leaving_, std::exchange(waiting_, {}));
    if (leaving_.empty()) return;
    port_.async_write_some(asio::buffer(leaving_), [this](const ErrorCode& error,
                                                          std::size_t size) {
      leaving_.erase(leaving_.begin(),
                     error ? leaving_.end() : leaving_.begin() + static_cast<std::ptrdiff_t>(size));
      flush();
    });
  }

  TransportSpec spec_;
  Port port_;
  asio::steady_timer retry_;
  std::array<std::uint8_t, 1024> buffer_{};
  Bytes leaving_;
  Bytes waiting_;
};

}  // namespace

std::unique_ptr<Transport> open_serial(asio::io_context& loop, const TransportSpec& spec,
                                       Responder& responder) {
  return std::make_unique<SingleChannel<SerialChannel>>(loop, spec, responder);
}

}  // namespace zonetwin::bus
