#include "formats/common/scratch_file.h"

#include <cstdlib>

#include <unistd.h>

#include "base/errors.h"
#include "text/bytes.h"

namespace buoyd {

ScratchFile::ScratchFile(std::string_view bytes) {
  std::string name = (std::filesystem::temp_directory_path() / "buoyd-XXXXXX").string();
  const int descriptor = mkstemp(name.data());
  if (descriptor < 0) throw Error(name + ": a temporary file cannot be made; set TMPDIR to a writable folder");
  close(descriptor);
  path_ = name;
  try {
    write_file(path_, bytes);
  } catch (const Error&) {
    unlink(name.c_str());
    throw;
  }
}

ScratchFile::~ScratchFile() {
  unlink(path_.c_str());
}

}  // namespace buoyd
