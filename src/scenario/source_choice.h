#pragma once

#include <optional>
#include <string_view>

#include "tps/kernel/parameters.h"
#include "tps/scenario/text_file.h"

namespace tps {

// A table such as [mobility] takes its input from TABLE.file or from a generator, TABLE.model.
// Declare the file, then the generator's keys, and call this. Of the two, the one from the later
// file or flag counts, and the keys of the other leave the resolved scenario. Returns the file if
// it counts. Throws InputError.
std::optional<NamedFile> settle_file_or_model(Parameters& parameters, std::string_view table,
                                              const std::optional<std::filesystem::path>& path,
                                              const Warn& warn);

}  // namespace tps
