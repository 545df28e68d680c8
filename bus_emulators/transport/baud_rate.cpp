#include "bus_emulators/transport/baud_rate.hpp"

#include <sys/ioctl.h>
#include <termios.h>

#include <array>

namespace zonetwin::bus {
namespace {

// The kernel's `termios2`, whose own header cannot be included beside the C library's.
struct KernelTermios {
  tcflag_t input, output, control, local;
  cc_t discipline;
  std::array<cc_t, 19> characters;
  speed_t input_baud, output_baud;
};

}  // namespace

bool set_baud_rate(int port, int baud) {
  constexpr auto get = _IOR('T', 0x2A, KernelTermios);
  constexpr auto set = _IOW('T', 0x2B, KernelTermios);
  constexpr tcflag_t any_rate = CBAUDEX;
  KernelTermios line{};
  if (ioctl(port, get, &line) != 0) return false;
  line.control = (line.control & ~(CBAUD | CIBAUD)) | any_rate;
  line.input_baud = line.output_baud = baud;
  return ioctl(port, set, &line) == 0;
}

}  // namespace zonetwin::bus
