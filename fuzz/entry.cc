// libFuzzer's entry point. The program's name, fuzz_READER, says which reader it tries.
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "reader_checks.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const int kFile = memfd_create("input", 0);
  if (ftruncate(kFile, 0) != 0 || pwrite(kFile, data, size, 0) != static_cast<ssize_t>(size)) {
    std::perror("cannot write the input");
    std::abort();
  }
  const std::string_view program = program_invocation_short_name;
  const std::optional<std::string> fault = tps::fuzz::fault_in_reading(
      program.substr(program.find('_') + 1), "/proc/self/fd/" + std::to_string(kFile), size);
  if (fault) {
    std::fprintf(stderr, "%s\n", fault->c_str());
    std::abort();
  }
  return 0;
}
