#pragma once

#include <filesystem>

#include "tps/output/comparison.h"
#include "tps/output/out_folder.h"

namespace tps {

// What tpsdiff --out writes.
class ComparisonFolder {
 public:
  explicit ComparisonFolder(std::filesystem::path path);

  // Throws InputError.
  void require_writable() const { folder_.require_writable(); }
  void write(const Comparison& comparison) const;

 private:
  OutFolder folder_;
};

}  // namespace tps
