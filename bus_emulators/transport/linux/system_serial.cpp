#include <sys/ioctl.h>
#include <termios.h>

#include <array>

#include "bus_emulators/transport/system.hpp"

namespace zonetwin::bus::system {
namespace {

// The kernel's `termios2`, whose own header cannot be included beside the C library's.
struct KernelTermios {
  tcflag_t input, output, control, local;
  cc_t discipline;
  std::array<cc_t, 19> characters;
  speed_t input_baud, output_baud;
};

}  // namespace

std::filesystem::path serial_port_at(const std::filesystem::path& path) { return path; }

// A pseudo-terminal, such as one of socat's, has none.
bool has_parity(const std::filesystem::path& port) {
  std::error_code gone;
  return std::filesystem::canonical(port, gone).parent_path() != "/dev/pts";
}

ErrorCode set_baud_rate(asio::serial_port& port, int baud) {
  ErrorCode has_no_name;
  port.set_option(asio::serial_port::baud_rate(baud), has_no_name);
  if (!has_no_name) return {};
  constexpr auto get = _IOR('T', 0x2A, KernelTermios);
  constexpr auto set = _IOW('T', 0x2B, KernelTermios);
  constexpr tcflag_t any_rate = CBAUDEX;
  KernelTermios line{};
  if (ioctl(port.native_handle(), get, &line) == 0) {
    line.control = (line.control & ~(CBAUD | CIBAUD)) | any_rate;
    line.input_baud = line.output_baud = baud;
    if (ioctl(port.native_handle(), set, &line) == 0) return {};
  }
  return {errno, boost::system::system_category()};
}

}  // namespace zonetwin::bus::system
