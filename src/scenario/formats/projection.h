#pragma once

#include "tps/scenario/formats/place.h"
#include "tps/scenario/track.h"

namespace tps {

struct Angle {
  double sine = 0;
  double cosine = 1;
};

// Turns longitude and latitude (WGS 84) into metres east and north of the first point, on the plane
// that touches the Earth there. Within 100 km, distances are right to about 0.01%.
class Projection {
 public:
  // x is the longitude and y the latitude; z stays as it is. Throws InputError.
  Vector3 to_metres(Vector3 degrees, const Place& place);
  // For people.
  std::string describe() const;

 private:
  std::optional<Vector3> origin_;
  Angle origin_latitude_;
};

}  // namespace tps
