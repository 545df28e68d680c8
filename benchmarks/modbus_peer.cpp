// The two libmodbus ends of the Modbus benchmark.
//   modbus_peer serve                 a bare server; prints its port
//   modbus_peer read PORT REQUESTS    reads 120 words; prints requests per second and the p99 in µs
#include <modbus.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <vector>

namespace {

constexpr int actual_values = 0x4001;
constexpr int words = 120;

int serve() {
  modbus_t* context = modbus_new_tcp("127.0.0.1", 0);
  modbus_mapping_t* registers = modbus_mapping_new(0, 0, actual_values + words, 0);
  int listener = modbus_tcp_listen(context, 1);
  sockaddr_in address{};
  socklen_t size = sizeof address;
  if (getsockname(listener, reinterpret_cast<sockaddr*>(&address), &size) != 0) return 1;
  std::printf("%d\n", ntohs(address.sin_port));
  std::fflush(stdout);
  std::array<std::uint8_t, MODBUS_TCP_MAX_ADU_LENGTH> request{};
  while (modbus_tcp_accept(context, &listener) >= 0) {
    for (int length = 0; (length = modbus_receive(context, request.data())) >= 0;) {
      modbus_reply(context, request.data(), length, registers);
    }
    modbus_close(context);
  }
  return 1;
}

int read_words(int port, int requests) {
  using Clock = std::chrono::steady_clock;
  modbus_t* context = modbus_new_tcp("127.0.0.1", port);
  if (modbus_connect(context) != 0) return 1;
  std::array<std::uint16_t, words> values{};
  std::vector<double> times_us;
  double total_us = 0;
  for (int i = 0; i < requests; ++i) {
    const Clock::time_point start = Clock::now();
    if (modbus_read_registers(context, actual_values, words, values.data()) != words) return 1;
    times_us.push_back(std::chrono::duration<double, std::micro>(Clock::now() - start).count());
    total_us += times_us.back();
  }
  std::sort(times_us.begin(), times_us.end());
  std::printf("%.0f %.1f\n", requests / total_us * 1e6, times_us[times_us.size() * 99 / 100]);
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc == 2 && std::string_view(argv[1]) == "serve") return serve();
  if (argc == 4 && std::atoi(argv[3]) > 0)
    return read_words(std::atoi(argv[2]), std::atoi(argv[3]));
  std::fputs("usage: modbus_peer serve | read PORT REQUESTS\n", stderr);
  return 2;
}
