#include "sim/web/history/frame_log.hpp"

#include <spdlog/spdlog.h>

#include "sim/web/history/frame.hpp"

namespace zonetwin::sim {

void FrameLog::on_exchange(const Twin& twin, int endpoint, bus::ByteView request,
                           const bus::Delivery& reply) {
  Frame frame{.endpoint = endpoint};
  frame.fill(request, reply);
  const bus::Decoded words = frame.in_words(twin);
  const auto log = [&](char way, const std::string& text, const bus::Bytes& bytes) {
    spdlog::info("{} {} {} {}{}", format_ticks(twin.now()), twin.rail().endpoints[endpoint].name,
                 way, text, bytes.empty() ? "" : "  [" + format_hex(bytes) + "]");
  };
  log('>', words.request, frame.request);
  log('<', words.reply, frame.reply);
}

}  // namespace zonetwin::sim
