#include "tps/scenario/formats/projection.h"

#include <fmt/core.h>

#include <numbers>

namespace tps {
namespace {

// A power series, because the last bits of std::sin differ between machines.
Angle angle_of(double degrees) {
  constexpr int kTerms = 14;
  const double radians = std::remainder(degrees, 360) * (std::numbers::pi / 180);
  Angle angle{1, 1};
  for (int power = 2 * kTerms; power > 0; power -= 2) {
    angle.sine = 1 - angle.sine * (radians * radians / (power * (power + 1)));
    angle.cosine = 1 - angle.cosine * (radians * radians / (power * (power - 1)));
  }
  return {angle.sine * radians, angle.cosine};
}

Vector3 from_earth_centre(Angle longitude, Angle latitude) {
  constexpr double kEquatorialRadius = 6'378'137;
  constexpr double kSquaredEccentricity = 6.69437999014e-3;
  const double radius =
      kEquatorialRadius / std::sqrt(1 - kSquaredEccentricity * latitude.sine * latitude.sine);
  return {radius * latitude.cosine * longitude.cosine, radius * latitude.cosine * longitude.sine,
          radius * (1 - kSquaredEccentricity) * latitude.sine};
}

}  // namespace

Vector3 Projection::to_metres(Vector3 degrees, const Place& place) {
  constexpr double kWidestKilometres = 1000;
  if (std::abs(degrees.x) > 360 || std::abs(degrees.y) > 90) {
    place.reject(fmt::format("({}, {}) is no longitude and latitude", degrees.x, degrees.y),
                 "check the order, or set mobility.coordinates = \"metres\"");
  }
  if (!origin_) {
    origin_ = degrees;
    origin_latitude_ = angle_of(degrees.y);
  }
  const Vector3 offset = from_earth_centre(angle_of(degrees.x - origin_->x), angle_of(degrees.y)) -
                         from_earth_centre({0, 1}, origin_latitude_);
  if (offset.length() > 1000 * kWidestKilometres) {
    place.reject(fmt::format("({}, {}) is over {} km from the first position", degrees.x, degrees.y,
                             kWidestKilometres),
                 "remove it if it is a faulty fix, or project the trace to metres yourself");
  }
  return {offset.y, offset.z * origin_latitude_.cosine - offset.x * origin_latitude_.sine,
          degrees.z};
}

std::string Projection::describe() const {
  const Vector3 origin = origin_.value_or(Vector3{});
  return fmt::format("metres east and north of longitude {}, latitude {}", origin.x, origin.y);
}

}  // namespace tps
