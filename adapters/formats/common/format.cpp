#include "formats/common/format.h"

#include "text/bytes.h"
#include "text/decode.h"

namespace buoyd {

std::string Input::bytes() const {
  return gunzip(read_file(path), name);
}

std::string Input::text() const {
  return decode_text(bytes());
}

}  // namespace buoyd
