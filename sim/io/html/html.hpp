// The pieces of a report: one HTML file that needs no script and no other file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace zonetwin::sim {

// Safe as an element's text and as a quoted attribute, in XML too.
std::string escape_html(std::string_view text);

// Escapes every cell. The first row is the heading.
std::string html_table(const std::vector<std::vector<std::string>>& rows);

// A whole page with `title` as its heading. The style sheet has the classes passed, failed and
// quiet for text, and grid for a block whose children stand side by side.
std::string html_page(std::string_view title, std::string_view body_html);

}  // namespace zonetwin::sim
