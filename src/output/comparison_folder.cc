#include "tps/output/comparison_folder.h"

#include <array>
#include <filesystem>
#include <utility>

#include "tps/output/json.h"
#include "tps/output/report/report.h"

namespace tps {

namespace {

constexpr const char* kFigures = "comparison.json";
constexpr const char* kPage = "report.html";
constexpr std::array kComparisonFiles{kFigures, kPage};

}  // namespace

ComparisonFolder::ComparisonFolder(std::filesystem::path path)
    : folder_(std::move(path), {"comparison", kComparisonFiles}) {}

void ComparisonFolder::write(const Comparison& comparison) const {
  folder_.replace_files(
      {{kFigures, comparison_json(comparison)}, {kPage, comparison_report(comparison)}});
}

}  // namespace tps
