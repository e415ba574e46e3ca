#include "tps/neighbors/envelope.h"

#include <algorithm>

namespace tps {
namespace {

// Far above the rounding error of any position, and far below any range.
constexpr double kMarginMetres = 1e-4;
constexpr double kMostSpheres = 256;

Sphere sphere_around(const Box& box) {
  return {(box.low + box.high) * 0.5, (box.high - box.low).length() / 2 + kMarginMetres};
}

// Visits the ends of each straight piece of the path. Returns whether the node is always present.
template <class Visit>
bool for_each_piece(const Track& track, Interval epoch, const Visit& visit) {
  bool always_present = true;
  for (std::size_t at = leg_index_at(track, epoch.begin);
       at < track.size() && track[at].start < epoch.end; ++at) {
    const Leg& leg = track[at];
    const Time end = at + 1 < track.size() ? std::min(epoch.end, track[at + 1].start) : epoch.end;
    if (leg.present()) {
      visit(leg.position_at(std::max(epoch.begin, leg.start)), leg.position_at(end));
    }
    always_present &= leg.present();
  }
  return always_present;
}

void cover_in_steps(const Track& track, Interval epoch, Metres radius,
                    std::vector<Sphere>& spheres) {
  Box box;
  for_each_piece(track, epoch, [&](Vector3 from, Vector3 to) {
    const int steps = 1 + static_cast<int>((to - from).length() / radius.value);
    for (int step = 0; step < steps; ++step) {
      const Vector3 begin = from + (to - from) * (static_cast<double>(step) / steps);
      const Vector3 end = from + (to - from) * (static_cast<double>(step + 1) / steps);
      if (!box.empty() && sphere_around(box.with(begin).with(end)).radius > radius.value) {
        spheres.push_back(sphere_around(box));
        box = {};
      }
      box = box.with(begin).with(end);
    }
  });
  spheres.push_back(sphere_around(box));
}

}  // namespace

Conduct envelop(const Track& track, Interval epoch, EnvelopeLimits limits,
                std::vector<Sphere>& spheres) {
  Box whole;
  double path_length = 0;
  const bool always_present = for_each_piece(track, epoch, [&](Vector3 from, Vector3 to) {
    whole = whole.with(from).with(to);
    path_length += (to - from).length();
  });
  if (whole.empty()) {
    return Conduct::roaming;
  }
  const Sphere around_all = sphere_around(whole);
  if (always_present && around_all.radius <= limits.steady_radius.value) {
    spheres.push_back(around_all);
    return Conduct::steady;
  }
  if (path_length > kMostSpheres * limits.roaming_radius.value) {
    spheres.push_back(around_all);
    return Conduct::boundless;
  }
  cover_in_steps(track, epoch, limits.roaming_radius, spheres);
  return Conduct::roaming;
}

}  // namespace tps
