#include "sim/io/encoding.hpp"

#include <boost/locale/utf.hpp>
#include <iterator>

namespace zonetwin::sim {
namespace {

namespace utf = boost::locale::utf;

template <class Unit>
std::optional<std::string> from_units(std::basic_string_view<Unit> units) {
  std::string text;
  text.reserve(units.size());
  for (auto at = units.begin(); at != units.end();) {
    const utf::code_point letter = utf::utf_traits<Unit>::decode(at, units.end());
    if (letter == utf::illegal || letter == utf::incomplete) return std::nullopt;
    utf::utf_traits<char>::encode(letter, std::back_inserter(text));
  }
  return text;
}

template <class Unit>
std::optional<std::string> from_wide(std::string_view bytes, bool is_big_endian) {
  if (bytes.size() % sizeof(Unit) != 0) return std::nullopt;
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    const std::size_t place = (is_big_endian ? ~at : at) % sizeof(Unit);
    units[at / sizeof(Unit)] |= static_cast<Unit>(static_cast<std::uint8_t>(bytes[at]))
                                << 8 * place;
  }
  return from_units<Unit>(units);
}

std::optional<std::string> from_windows_1252(std::string_view bytes) {
  // The bytes from 0x80 on, where it differs from Latin-1. Five mean nothing.
  constexpr std::u16string_view differing = u"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  std::u16string letters;
  for (const char signed_byte : bytes) {
    const auto byte = static_cast<std::uint8_t>(signed_byte);
    const bool differs = byte >= 0x80 && byte < 0x80 + differing.size();
    if (differs && differing[byte - 0x80] == u'?') return std::nullopt;
    letters.push_back(differs ? differing[byte - 0x80] : byte);
  }
  return from_units<char16_t>(letters);
}

}  // namespace

std::optional<std::string> to_utf8(std::string_view bytes, Encoding encoding) {
  switch (encoding) {
    case Encoding::windows_1252: return from_windows_1252(bytes);
    case Encoding::utf16le: return from_wide<char16_t>(bytes, false);
    case Encoding::utf16be: return from_wide<char16_t>(bytes, true);
    case Encoding::utf32le: return from_wide<char32_t>(bytes, false);
    case Encoding::utf32be: return from_wide<char32_t>(bytes, true);
    case Encoding::utf8: break;
  }
  return from_units(bytes);
}

}  // namespace zonetwin::sim
