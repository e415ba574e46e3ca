#include "tps/store/descriptor.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

namespace tps {

Descriptor::Descriptor(std::filesystem::path path, int flags)
    : path_(std::move(path)),
      number_(open(path_.c_str(), flags | O_CLOEXEC, DEFFILEMODE)),
      error_(number_ < 0 ? errno : 0, std::generic_category()) {}

Descriptor::~Descriptor() {
  if (number_ >= 0) {
    close(number_);
  }
}

bool Descriptor::is_in_place() const {
  struct stat own {};
  struct stat named {};
  return fstat(number_, &own) == 0 && stat(path_.c_str(), &named) == 0 &&
         own.st_dev == named.st_dev && own.st_ino == named.st_ino;
}

}  // namespace tps
