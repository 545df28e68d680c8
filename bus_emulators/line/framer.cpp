#include "bus_emulators/line/framer.hpp"

namespace zonetwin::bus {

void Framer::feed(ByteView bytes) {
  buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<std::ptrdiff_t>(start_));
  shown_ -= std::min(shown_, start_);
  start_ = 0;
  append(buffer_, bytes);
}

std::optional<ByteView> Framer::next() {
  for (;;) {
    const ByteView pending = ByteView(buffer_).subspan(start_);
    const std::size_t size = framing_.image_size;
    const Cut cut = size == 0 ? framing_.cut(pending) : Cut{0, pending.size() >= size ? size : 0};
    if (cut.noise == 0 && cut.frame > 0) {
      start_ += cut.frame;
      return pending.first(cut.frame);
    }
    const ByteView unseen = rest();
    const bool is_all_noise = cut.noise == pending.size();
    if (cut.frame == 0 && !is_all_noise && framing_.is_suspect != nullptr &&
        framing_.is_suspect(unseen))
      return show_rest();
    if (cut.noise == 0) return std::nullopt;
    start_ += cut.noise;
    if (start_ > shown_) return unseen.first(unseen.size() - rest().size());
  }
}

std::optional<ByteView> Framer::show_rest() {
  const ByteView unseen = rest();
  shown_ = buffer_.size();
  return unseen.empty() ? std::nullopt : std::optional(unseen);
}

std::size_t Framer::broken_size() const {
  return framing_.resumes_at == nullptr ? 0
                                        : framing_.resumes_at(ByteView(buffer_).subspan(start_));
}

ByteView Framer::skip_broken_frame() {
  const ByteView unseen = rest();
  start_ += broken_size();
  return unseen.first(unseen.size() - rest().size());
}

std::vector<Bytes> cut_all(const Framing& framing, ByteView bytes, bool is_datagram) {
  std::vector<Bytes> pieces;
  if (!is_datagram || framing.image_size == 0) {
    Framer framer(framing);
    framer.feed(bytes);
    const auto keep = [&](ByteView piece) { pieces.emplace_back(piece.begin(), piece.end()); };
    while (const auto piece = framer.next()) keep(*piece);
    if (framer.has_broken_frame()) keep(framer.skip_broken_frame());
    while (const auto piece = framer.next()) keep(*piece);
    const ByteView rest = framer.rest();
    bytes = bytes.last(rest.size());
  }
  if (!bytes.empty()) pieces.emplace_back(bytes.begin(), bytes.end());
  return pieces;
}

}  // namespace zonetwin::bus
