#include "sim/io/csv/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "sim/io/error.hpp"
#include "sim/io/text_file.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::size_t sample_bytes = std::size_t{128} << 10U;
constexpr std::array<std::string_view, 7> blanks{" ",      "\t",     "\u00A0", "\u202F",
                                                 "\u3000", "\u200B", "\uFEFF"};

// Unquotes in place, so that every cell is a view of the text.
class Splitter {
 public:
  Splitter(std::string& text, char separator) : text_(text), separator_(separator) {}

  // Stops at a quote that never closes.
  std::vector<CsvRow> rows() {
    std::vector<CsvRow> rows;
    while (at_ < text_.size() && open_quote_line_ == 0) {
      CsvRow row{line_, {}};
      if (!rows.empty()) row.cells.reserve(rows.back().cells.size());
      do row.cells.push_back(trim_blanks(cell()));
      while (skip(separator_));
      skip('\r');
      skip('\n');
      ++line_;
      while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
      if (!row.cells.empty()) rows.push_back(std::move(row));
    }
    return rows;
  }

  std::size_t open_quote_line() const { return open_quote_line_; }

 private:
  bool next_is(char letter) const { return at_ < text_.size() && text_[at_] == letter; }
  bool skip(char letter) {
    const bool found = next_is(letter);
    if (found) ++at_;
    return found;
  }

  std::string_view cell() {
    while (next_is(' ')) ++at_;
    const std::size_t begin = at_;
    std::size_t end = skip('"') ? unquote(begin) : begin;
    while (at_ < text_.size() && !next_is(separator_) && !next_is('\r') && !next_is('\n')) {
      text_[end++] = text_[at_++];
    }
    return std::string_view(text_).substr(begin, end - begin);
  }

  // Moves the quoted text to `end`, and returns where it ends then.
  std::size_t unquote(std::size_t end) {
    const std::size_t first_line = line_;
    while (at_ < text_.size()) {
      const char letter = text_[at_++];
      if (letter == '"' && !skip('"')) return end;
      if (letter == '\n' || (letter == '\r' && !next_is('\n'))) ++line_;
      text_[end++] = letter;
    }
    open_quote_line_ = first_line;
    return end;
  }

  std::string& text_;
  char separator_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
  std::size_t open_quote_line_ = 0;
};

// The most rows that this separator splits into one number of cells.
std::size_t rows_alike(std::string sample, char separator) {
  std::map<std::size_t, std::size_t> rows_by_width;
  std::size_t most = 0;
  for (const CsvRow& row : Splitter(sample, separator).rows()) {
    if (row.cells.size() > 1) most = std::max(most, ++rows_by_width[row.cells.size()]);
  }
  return most;
}

bool has_gap_between_digits(std::string_view text) {
  const auto is_digit_at = [&](std::size_t at) {
    return at < text.size() && text[at] >= '0' && text[at] <= '9';
  };
  // A title may have one, but not the middle of a table with commas.
  for (std::size_t at = text.size() / 2 + 1; (at = text.find("  ", at)) != std::string::npos;
       ++at) {
    if (is_digit_at(at - 1) && is_digit_at(text.find_first_not_of(' ', at))) return true;
  }
  return false;
}

char detect_separator(const std::string& text) {
  const std::string sample = text.substr(0, sample_bytes);
  char best = ' ';
  std::size_t most = 0;
  for (const char separator : {'\t', ';', '|', ','}) {
    const std::size_t alike = rows_alike(sample, separator);
    // Decimal commas split rows alike too, so a later candidate has to win clearly.
    if (alike > 2 * most) {
      most = alike;
      best = separator;
    }
  }
  // Titles and decimal commas may split an aligned table too.
  const bool is_aligned = most <= 2 || (best == ',' && has_gap_between_digits(sample));
  return is_aligned && rows_alike(sample, ' ') >= std::max<std::size_t>(most, 3) ? ' ' : best;
}

// Takes Excel's `sep=;` out of the text and returns its separator, or 0.
char take_declared_separator(std::string& text) {
  const std::size_t length = std::min(text.find_first_of("\r\n"), text.size());
  std::string line = text.substr(0, std::min<std::size_t>(length, 8));
  std::erase(line, '"');
  if (line.size() != 5 || !(line.starts_with("sep=") || line.starts_with("SEP="))) return 0;
  text.erase(0, length);
  return line[4];
}

}  // namespace

Csv::Csv(std::string text, std::string name)
    : text_(std::make_unique<std::string>(std::move(text))), name_(std::move(name)) {
  ends_its_line_ = text_->ends_with('\n') || text_->ends_with('\r');
  separator_ = take_declared_separator(*text_);
  if (separator_ == 0) separator_ = detect_separator(*text_);
  Splitter splitter(*text_, separator_);
  rows_ = splitter.rows();
  if (splitter.open_quote_line() != 0) {
    fail({splitter.open_quote_line(), {}}, "a quote opens here and never closes");
  }
}

Csv Csv::read(const std::filesystem::path& file) { return {read_text(file), file.string()}; }

void Csv::fail(const CsvRow& row, std::string_view cause) const {
  throw InputError(fmt::format("{}:{}: {}", name_, row.line, cause));
}

std::string_view trim_blanks(std::string_view text) {
  const auto visible = [](char letter) { return letter > ' ' && letter <= '~'; };
  while (!text.empty() && !(visible(text.front()) && visible(text.back()))) {
    const std::size_t before = text.size();
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
    if (text.size() == before) break;
  }
  return text;
}

}  // namespace zonetwin::sim
