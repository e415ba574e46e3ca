#include "tps/scenario/mobility_keys.h"

#include <fmt/core.h>

#include "tps/scenario/reading_keys.h"
#include "tps/scenario/source_choice.h"

namespace tps {
namespace {

Parameters::Pair declare_area(Parameters& parameters, std::uint32_t nodes) {
  const std::optional<double> density = parameters.optional_number(
      "mobility.density", "nodes/km²", "none", {1e-3, 1e7},
      "Makes the area a square that holds the nodes at this density, unless an area is given");
  constexpr double kMetresPerKilometre = 1000;
  const double side = density ? kMetresPerKilometre * std::sqrt(nodes / *density) : 1000;
  return parameters.pair("mobility.area", "m", {{side, side}, "[1000, 1000]"}, {1, kFarthestMetres},
                         "Width and height of the area");
}

RandomWaypoint declare_random_waypoint(Parameters& parameters, Seed seed) {
  parameters.choice("mobility.model", "random-waypoint", {"random-waypoint"},
                    "Generates the movement, in place of a file");
  RandomWaypoint model;
  model.nodes = parameters.count("mobility.nodes", "", 50, {1, 1e7}, "Number of nodes");
  const auto [width, height] = declare_area(parameters, model.nodes);
  model.width = {width};
  model.height = {height};
  const auto [slowest, fastest] =
      parameters.pair("mobility.speed", "m/s", Parameters::Pair{1, 5}, {0, 1e6},
                      "Each trip's speed is drawn uniformly between these two");
  if (slowest > fastest) {
    throw InputError(parameters.origin("mobility.speed"), "mobility.speed is not in rising order",
                     fmt::format("write [{}, {}]", fastest, slowest));
  }
  model.slowest = {slowest};
  model.fastest = {fastest};
  model.pause =
      parameters.seconds("mobility.pause", 0, {0, kLongestSeconds}, "Rest before each trip");
  model.seed = parameters.seed("mobility.seed", {seed, "seed"}, "Seed of the generated movement");
  return model;
}

// A speck that lies on the globe, away from the origin.
bool looks_like_degrees(const Box& extent) {
  constexpr double kWidestDegrees = 3;
  const double width = std::max(extent.high.x - extent.low.x, extent.high.y - extent.low.y);
  const double farthest_x = std::max(-extent.low.x, extent.high.x);
  const double farthest_y = std::max(-extent.low.y, extent.high.y);
  return !extent.empty() && width > 0 && width < kWidestDegrees &&
         std::min(farthest_x, farthest_y) <= 90 && std::max(farthest_x, farthest_y) <= 180 &&
         std::max(farthest_x, farthest_y) > width;
}

}  // namespace

MobilityKeys::MobilityKeys(Parameters& parameters, Seed seed, const Warn& warn)
    : has_model_(parameters.given("mobility.model") != nullptr ||
                 parameters.given("mobility.nodes") != nullptr),
      model_origin_(parameters.origin("mobility.nodes")) {
  const auto path = parameters.optional_file(
      "mobility.file", "A movement file: ns-2, BonnMotion, SUMO FCD, The ONE or CSV");
  model_ = declare_random_waypoint(parameters, seed);
  file_ = declare_movement_reading(parameters,
                                   settle_file_or_model(parameters, "mobility", path, warn), warn);
}

Trace MobilityKeys::read(const StageStore& store, const Warn& warn) const {
  Trace trace = load_trace(file_.value(), store, warn);
  if (file_->coordinates == CoordinateUnit::automatic &&
      looks_like_degrees(trace.movement.outline().extent)) {
    warn(Origin{file_->file.path.string()}.describe(
        "the coordinates look like degrees, and are read as metres",
        R"(set mobility.coordinates to "degrees" if x is the longitude and y the latitude, or to "metres")"));
  }
  return trace;
}

Movement MobilityKeys::generate(Time duration) const {
  if (!has_model_) {
    throw InputError(model_origin_, "the scenario has no nodes",
                     R"(add [mobility] with file = "s.movement" or model = "random-waypoint")");
  }
  constexpr double kMostLegs = 1e8;
  if (model_.expected_legs(duration) > kMostLegs) {
    throw InputError(model_origin_,
                     fmt::format("this movement has about {:.1e} legs, and the limit is {:.0e}",
                                 model_.expected_legs(duration), kMostLegs),
                     "lower the duration, the speed or the number of nodes");
  }
  return model_.generate(duration);
}

}  // namespace tps
