#pragma once

#include "support/files.h"
#include "tps/scenario/formats/any_format.h"
#include "tps/scenario/load_trace.h"

namespace tps::test {

using namespace std::chrono_literals;

// Reads movement from a file named "m", and traffic from one named "t".
class TraceFiles : public testing::Test {
 protected:
  Trace trace(std::string_view text, MovementFile options = {}, const StageStore& store = {}) {
    options.file = scratch.write("m", text);
    return load_trace(options, store, warnings.sink);
  }

  Movement movement(std::string_view text, const MovementFile& options = {}) {
    return trace(text, options).movement;
  }

  // Between the nodes 1 and 7.
  Traffic traffic(std::string_view text, const TraceNotes& notes = {}) {
    const Movement nodes({{"1", {Leg{}}}, {"7", {Leg{}}}});
    return read_traffic({scratch.write("t", text)}, {nodes, notes}, warnings.sink);
  }

  std::string refusal_of_movement(std::string_view text, const MovementFile& options = {}) {
    return input_error_of([&] { movement(text, options); });
  }

  std::string refusal_of_traffic(std::string_view text) {
    return input_error_of([&] { traffic(text); });
  }

  Scratch scratch;
  Warnings warnings;
};

// Pairs of a text and what is expected of it.
using Cases = std::vector<std::pair<std::string, std::string>>;

// The text of a file in scenarios/traces.
inline std::string shipped_trace(const std::string& name) {
  return read_text({TPS_SOURCE_DIR "/scenarios/traces/" + name});
}

inline std::optional<Vector3> where(const Movement& movement, std::string_view name, Time time) {
  return movement.position(movement.find(name).value(), time);
}

inline auto is_at(double x, double y, double z = 0, double tolerance = 1e-6) {
  return testing::Optional(testing::Truly([=](Vector3 at) {
    return (at - Vector3{x, y, z}).length() < tolerance;
  }));
}

}  // namespace tps::test
