// Runs the table of this model, tests/fingerprints/model-N.txt, with scalar code and at each vector
// width that the processor has. It prints the table as it comes out now.
//
//   tps_fingerprints SOURCE_DIR
#include <fmt/format.h>

#include <fstream>
#include <iterator>
#include <sstream>

#include "tps/run/run.h"

namespace tps {
namespace {

namespace fs = std::filesystem;

fs::path table_of(const fs::path& source, int model) {
  return source / "tests/fingerprints" / fmt::format("model-{}.txt", model);
}

constexpr std::array kPathNames{"scalar code", "128 bits", "256 bits", "the widest vectors"};

std::size_t path_count() {
  return static_cast<std::size_t>(supported_vector_path()) + 1;
}

// `words` are a scenario and its overrides.
std::string fingerprint_of(const fs::path& source, const std::vector<std::string>& words,
                           VectorPath path) {
  Scenario scenario = Scenario::load({source / "scenarios" / words.front(), {"the table"}},
                                     std::span(words).subspan(1), [](const std::string&) {});
  scenario.vector_path = path;
  Team team(2);
  return fmt::format("{:016x}", run_scenario(scenario, {team, StageStore()}).tally.fingerprint);
}

bool check_row(const fs::path& source, const std::string& row) {
  std::istringstream stream(row);
  std::string expected;
  stream >> expected;
  const std::vector<std::string> words{std::istream_iterator<std::string>(stream), {}};
  const std::string scalar = fingerprint_of(source, words, VectorPath::scalar);
  fmt::print("{} {}\n", scalar, fmt::join(words, " "));
  bool holds = scalar == expected;
  if (!holds) {
    fmt::print(stderr, "is now {}: {}\n", scalar, row);
  }
  for (std::size_t path = 1; path < path_count(); ++path) {
    const std::string wide = fingerprint_of(source, words, static_cast<VectorPath>(path));
    if (wide != scalar) {
      fmt::print(stderr, "is {} with {}: {}\n", wide, kPathNames.at(path), row);
      holds = false;
    }
  }
  return holds;
}

bool check_table(const fs::path& source) {
  const bool is_new_model = !fs::exists(table_of(source, kModelVersion));
  std::ifstream table(table_of(source, kModelVersion - (is_new_model ? 1 : 0)));
  int rows = 0;
  int changed = 0;
  for (std::string row; std::getline(table, row); ++rows) {
    changed += check_row(source, row) ? 0 : 1;
  }
  fmt::print(stderr, "{} of {} rows hold, with {}\n", rows - changed, rows,
             fmt::join(std::span(kPathNames).first(path_count()), ", "));
  if (is_new_model) {
    fmt::print(stderr, "Model {} has no table yet. Save this output, and move it to {}\n",
               kModelVersion, table_of(source, kModelVersion).string());
  } else if (changed > 0) {
    fmt::print(stderr,
               "If the change is meant, leave the table as it is and raise kModelVersion\n");
  }
  return rows > 0 && changed == 0 && !is_new_model;
}

}  // namespace
}  // namespace tps

int main(int count, char** arguments) {
  try {
    return tps::check_table(count > 1 ? arguments[1] : ".") ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
