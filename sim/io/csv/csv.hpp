// Splits a CSV file into cells, as spreadsheets and historians save it, and spells cells for the
// files that we write. It interprets no cell.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace zonetwin::sim {

struct CsvRow {
  std::size_t line = 0;                 // where the row begins, from 1
  std::vector<std::string_view> cells;  // unquoted and trimmed, without trailing empty ones

  // Empty beyond the row's end.
  std::string_view cell(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
};

// The separator is that of a first line `sep=;`, or else the one of tab, semicolon, bar and comma
// that splits the most rows alike, or else a run of spaces. Lines end in LF, CRLF or CR. Rows
// without content are left out. The cells are valid as long as the Csv is.
class Csv {
 public:
  // Throws InputError for a quote that never closes. `name` is for messages.
  Csv(std::string text, std::string name);
  // Decodes the file as read_text does.
  static Csv read(const std::filesystem::path& file);

  const std::vector<CsvRow>& rows() const { return rows_; }
  char separator() const { return separator_; }
  // False if the last line may have been cut off.
  bool ends_its_line() const { return ends_its_line_; }
  const std::string& name() const { return name_; }

  // Throws InputError with the file and the row's line.
  [[noreturn]] void fail(const CsvRow& row, std::string_view cause) const;

 private:
  std::unique_ptr<std::string> text_;
  std::string name_;
  std::vector<CsvRow> rows_;
  char separator_ = ',';
  bool ends_its_line_ = true;
};

// Without the blanks at both ends, the no-break and zero-width ones included.
std::string_view trim_blanks(std::string_view text);

// In quotes, if it needs them.
inline std::string csv_quoted(std::string_view text) {
  if (text.find_first_of(",;\"\t\r\n") == std::string_view::npos) return std::string(text);
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

// Users' text, which no spreadsheet must take for a formula.
inline std::string csv_text(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  const bool formula = first != std::string_view::npos &&
                       std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos;
  return csv_quoted(std::string(formula ? "'" : "").append(text));
}

}  // namespace zonetwin::sim
