// The Feller cyclic exchange: 20 bytes each way, whatever carries them.
// An image is action, group, identifier and consistency, then eight words with the low byte first.
#pragma once

#include <array>

#include "bus_emulators/answer.hpp"
#include "bus_emulators/line/reply_delay.hpp"

namespace zonetwin::bus::cyclic {

inline constexpr std::size_t image_size = 20;
inline constexpr int words = 8;

enum Byte { action_byte, group_byte, identifier_byte, consistency_byte, first_word };
// Of a reply's consistency byte.
inline constexpr unsigned valid_bit = 1;
inline constexpr unsigned toggle_bit = 2;

inline int data_word(ByteView image, int word) {
  return as_signed(swapped(word_at(image, first_word + 2 * word)));
}

enum Action : std::uint8_t {
  read_values = 1,
  write_values = 2,
  accepted = 3,
  refused = 4,
  invalid = 5
};

// What a word of a group and an identifier stands for.
ParameterRef parameter_at(const core::Controller& device, int group, int identifier, int word);

class Exchange {
 public:
  explicit Exchange(int delay_cycles) : delay_(delay_cycles) {}

  void answer(core::Controller& device, ByteView image, Answer& out);
  // A cycle in which the master has no valid outputs.
  void rest(core::Controller& device, Answer& out) { answer(device, Image{}, out); }

 private:
  using Image = std::array<std::uint8_t, image_size>;

  struct Outcome {
    bool consistent = false;
    std::uint8_t action = 0;
    std::uint8_t group = 0;
    std::uint8_t identifier = 0;
  };

  Outcome run(core::Controller& device, ByteView image, Answer& out);
  void show(core::Controller& device, const Outcome& outcome);

  ReplyDelay<Outcome> delay_;
  Image request_{};
  Outcome outcome_;  // of `request_`
  Image reply_{};
  bool toggle_ = false;
};

}  // namespace zonetwin::bus::cyclic
