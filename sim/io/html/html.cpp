#include "sim/io/html/html.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace zonetwin::sim {
namespace {

constexpr std::string_view style = R"(
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff;
       max-width: 960px; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.6em; overflow-wrap: anywhere; }
h2 { font-size: 1.2em; margin-top: 1.8em; border-bottom: 1px solid #d8dde4; }
h3 { font-size: 1em; margin-bottom: 0.3em; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 13px;
        display: block; overflow-x: auto; }
th, td { padding: 0.3em 0.6em; text-align: left; border-bottom: 1px solid #e6e9ee; }
th { background: #f3f5f8; vertical-align: bottom; }
pre { background: #f3f5f8; padding: 0.7em; overflow-x: auto; }
svg { display: block; max-width: 100%; height: auto; }
.passed { color: #157347; }
.failed { color: #b3261e; }
.quiet { color: #5c6675; }
.grid { display: grid; grid-template-columns: repeat(auto-fit, minmax(420px, 1fr)); gap: 1em; }
)";

// The bytes of the UTF-8 letter that the text starts with, or 0 if XML does not allow it.
std::size_t letter_size(std::string_view text) {
  const auto byte = [&](std::size_t i) -> unsigned {
    return i < text.size() ? static_cast<unsigned char>(text[i]) : 0;
  };
  const auto size =
      static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(text.front())));
  if (size < 2 || size > 4) return 0;
  unsigned code = byte(0) & 0x7FU >> size;
  for (std::size_t i = 1; i < size; ++i) {
    if (byte(i) >> 6U != 2) return 0;
    code = code << 6U | (byte(i) & 0x3FU);
  }
  const unsigned least = size == 2 ? 0x80 : size == 3 ? 0x800 : 0x10000;
  const bool allowed = code >= least && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) &&
                       code != 0xFFFE && code != 0xFFFF;
  return allowed ? size : 0;
}

}  // namespace

std::string escape_html(std::string_view text) {
  std::string html;
  for (; !text.empty(); text.remove_prefix(1)) {
    const char letter = text.front();
    if (static_cast<unsigned char>(letter) >= 0x80) {
      const std::size_t size = letter_size(text);
      html += size == 0 ? "\uFFFD" : text.substr(0, size);
      text.remove_prefix(std::max<std::size_t>(size, 1) - 1);
      continue;
    }
    switch (letter) {
      case '&': html += "&amp;"; break;
      case '<': html += "&lt;"; break;
      case '>': html += "&gt;"; break;
      case '"': html += "&quot;"; break;
      case '\'': html += "&#39;"; break;
      case '\n':
      case '\t': html += letter; break;
      default: html += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    }
  }
  return html;
}

std::string html_table(const std::vector<std::vector<std::string>>& rows) {
  std::string html = "<table>\n";
  for (const auto& row : rows) {
    html += "<tr>";
    for (const std::string& cell : row) {
      html += fmt::format("<{0}>{1}</{0}>", &row == rows.data() ? "th" : "td", escape_html(cell));
    }
    html += "</tr>\n";
  }
  return html + "</table>\n";
}

std::string html_page(std::string_view title, std::string_view body_html) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n"
      "{2}</body>\n</html>\n",
      escape_html(title), style, body_html);
}

}  // namespace zonetwin::sim
