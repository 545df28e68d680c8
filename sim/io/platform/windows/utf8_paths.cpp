// All our text is UTF-8. GCC 12's std::filesystem::path gives its text out so, but takes it in
// through mbrtowc, and MinGW's knows no UTF-8. The linker puts this in its place, which mends every
// conversion, the implicit ones too.
#include <array>
#include <boost/locale/utf.hpp>
#include <cwchar>

extern "C" std::size_t __wrap_mbrtowc(wchar_t* out, const char* text, std::size_t size,
                                      std::mbstate_t* state) {
  namespace utf = boost::locale::utf;
  wchar_t unwanted = 0;
  wchar_t& unit = out != nullptr ? *out : unwanted;
  if (text == nullptr) return 0;
  // A letter of two units has left its last byte, and the second unit in the state.
  if (state != nullptr && *state != 0) {
    unit = static_cast<wchar_t>(*state);
    *state = 0;
    return 1;
  }
  const char* next = text;
  const utf::code_point letter = utf::utf_traits<char>::decode(next, text + size);
  if (letter == utf::illegal || letter == utf::incomplete) return static_cast<std::size_t>(-1);
  std::array<wchar_t, 2> units{};
  utf::utf_traits<wchar_t>::encode(letter, units.data());
  unit = units[0];
  if (units[1] == 0 || state == nullptr) return letter == 0 ? 0 : next - text;
  *state = units[1];
  return next - text - 1;
}
