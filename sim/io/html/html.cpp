#include "sim/io/html/html.hpp"

#include <fmt/core.h>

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

}  // namespace

std::string escape_html(std::string_view text) {
  std::string html;
  for (const char letter : text) {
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
