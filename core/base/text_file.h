// The one place where users' files become text.
#pragma once

#include <string>
#include <string_view>

namespace upto {

// The UTF-8 text of `bytes`, which are UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
// Lines then end in "\n", be it from "\r\n" or, in a file without any "\n", from "\r".
// Throws a `syntax` Error, with its place, on any other encoding.
std::string decode_text(std::string bytes);

// The bytes of a file, or of standard input for "-". Throws std::system_error, which names the
// path, if it cannot be read.
std::string read_file(const std::string& path);

// The same, decoded.
std::string read_text_file(const std::string& path);

}  // namespace upto
