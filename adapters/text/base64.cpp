#include "text/base64.h"

#include <openssl/evp.h>

namespace buoyd {
namespace {

unsigned char* writable(std::string& text) {
  return reinterpret_cast<unsigned char*>(text.data());
}

}  // namespace

std::string to_base64(std::string_view bytes) {
  std::string input(bytes);
  std::string text((bytes.size() + 2) / 3 * 4 + 1, '\0');
  text.resize(
      static_cast<std::size_t>(EVP_EncodeBlock(writable(text), writable(input), static_cast<int>(input.size()))));
  return text;
}

std::optional<std::string> from_base64(std::string_view text) {
  while (text.ends_with('=')) text.remove_suffix(1);
  std::string padded = std::string(text) + std::string((4 - text.size() % 4) % 4, '=');
  std::string bytes(padded.size(), '\0');
  if (text.size() % 4 == 1 || EVP_DecodeBlock(writable(bytes), writable(padded), static_cast<int>(padded.size())) < 0)
    return std::nullopt;
  bytes.resize(text.size() * 3 / 4);
  return bytes;
}

}  // namespace buoyd
