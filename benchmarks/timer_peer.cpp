// The least that a cyclic sender can do: sleep until a time, and send a frame for each station.
//   timer_peer INTERFACE STATIONS PERIOD_MS
// The stations' turns are spread over the period. It runs until it is killed.
#include <net/if.h>
#include <netpacket/packet.h>
#include <sys/prctl.h>
#include <sys/socket.h>

#include <array>
#include <chrono>
#include <cstdint>
#include <string>
#include <thread>

int main(int count, char** arguments) {
  if (count != 4) return 2;
  const int stations = std::stoi(arguments[2]);
  const std::chrono::nanoseconds period = std::chrono::milliseconds(std::stoi(arguments[3]));
  const int raw = socket(AF_PACKET, SOCK_RAW, 0);
  const sockaddr_ll address{.sll_family = AF_PACKET,
                            .sll_ifindex = static_cast<int>(if_nametoindex(arguments[1]))};
  if (bind(raw, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) return 1;
  prctl(PR_SET_TIMERSLACK, 1UL);
  std::array<std::uint8_t, 60> frame{2, 0, 0, 0, 0, 0xAA, 2, 0xBA, 0, 0, 0, 0, 0x88, 0x92, 0x80};
  const auto start = std::chrono::steady_clock::now();
  for (std::int64_t turn = 0;; ++turn) {
    std::this_thread::sleep_until(start + turn * period / stations);
    frame[11] = turn % stations;
    send(raw, frame.data(), frame.size(), 0);
  }
}
