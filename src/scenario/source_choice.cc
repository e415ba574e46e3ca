#include "tps/scenario/source_choice.h"

#include <fmt/core.h>

#include <algorithm>

namespace tps {

std::optional<NamedFile> settle_file_or_model(Parameters& parameters, std::string_view table,
                                              const std::optional<std::filesystem::path>& path,
                                              const Warn& warn) {
  const std::string file_key = fmt::format("{}.file", table);
  const Setting* file = parameters.given(file_key);
  const Setting* model = parameters.given(fmt::format("{}.model", table));
  if (file != nullptr && model != nullptr && file->layer == model->layer) {
    throw InputError(model->origin, fmt::format("[{}] has both a file and a model", table),
                     "remove one of them");
  }
  if (file == nullptr || (model != nullptr && model->layer > file->layer)) {
    parameters.withdraw(file_key);
    return std::nullopt;
  }

  const std::vector<Declaration>& declared = parameters.declarations();
  const auto of_file = std::ranges::find(declared, file_key, &Declaration::key);
  for (auto of_model = of_file + 1; of_model != declared.end(); ++of_model) {
    const Setting* ignored = parameters.given(of_model->key);
    if (ignored != nullptr && ignored->layer >= file->layer) {
      warn(ignored->origin.describe(
          fmt::format("{} has no effect, because {} is given", of_model->key, file_key)));
    }
    parameters.withdraw(of_model->key);
  }
  return NamedFile{path.value(), file->origin};
}

}  // namespace tps
