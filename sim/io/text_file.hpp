// The one place where users' files are read and written.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace zonetwin::sim {

// UTF-8 from what editors and spreadsheets save: UTF-8, UTF-16 or UTF-32 with a byte-order mark,
// UTF-8 or UTF-16 without one, and otherwise Windows-1252. `name` is for errors.
std::string decode_text(std::string_view bytes, std::string_view name);

// These read a file, and the second decodes it. They throw InputError.
std::string read_bytes(const std::filesystem::path& file);
std::string read_text(const std::filesystem::path& file);

// For formats as old as DOS whose letters beyond ASCII mean nothing: those of its code pages that
// Windows-1252 lacks become "?".
std::string read_dos_text(const std::filesystem::path& file);

// Writes a whole file, making its folder. Throws InputError, also when the disk is full.
void write_text(const std::filesystem::path& file, std::string_view text);

}  // namespace zonetwin::sim
