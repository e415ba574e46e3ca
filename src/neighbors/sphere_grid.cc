#include "tps/neighbors/sphere_grid.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace tps {

std::size_t SphereGrid::bin_of(Vector3 point) const {
  return (cell_of(point.y) & (rows_ - 1)) * columns_ + (cell_of(point.x) & (columns_ - 1));
}

void SphereGrid::choose_shape(std::span<const NodeSphere> spheres) {
  const auto most_bins = static_cast<std::int64_t>(16 * spheres.size());
  const auto cells_along = [&](double Vector3::*axis) {
    const auto coordinate = [&](const NodeSphere& item) { return item.sphere.centre.*axis; };
    const auto [low, high] = std::ranges::minmax_element(spheres, {}, coordinate);
    const std::int64_t spanned = cell_of(coordinate(*high)) - cell_of(coordinate(*low)) + 1;
    return static_cast<std::int64_t>(std::bit_ceil(std::uint64_t(std::min(spanned, most_bins))));
  };
  columns_ = cells_along(&Vector3::x);
  rows_ = cells_along(&Vector3::y);
  while (columns_ * rows_ > most_bins) {
    (columns_ > rows_ ? columns_ : rows_) /= 2;
  }
}

void SphereGrid::assign(std::span<const NodeSphere> spheres) {
  nodes_.resize(spheres.size());
  if (spheres.empty()) {
    return;
  }
  for (std::vector<double>* column : {&x_, &y_, &z_, &radii_}) {
    column->resize(spheres.size() + kDistanceBatch);
  }
  choose_shape(spheres);

  // A counting sort: each bin's end moves down to its beginning as the bin is filled.
  bin_begin_.assign(columns_ * rows_ + 1, 0);
  for (const NodeSphere& item : spheres) {
    ++bin_begin_[bin_of(item.sphere.centre)];
  }
  std::partial_sum(bin_begin_.begin(), bin_begin_.end(), bin_begin_.begin());
  largest_radius_ = 0;
  for (const auto& [sphere, node] : spheres) {
    const std::uint32_t at = --bin_begin_[bin_of(sphere.centre)];
    x_[at] = sphere.centre.x;
    y_[at] = sphere.centre.y;
    z_[at] = sphere.centre.z;
    radii_[at] = sphere.radius;
    nodes_[at] = node;
    largest_radius_ = std::max(largest_radius_, sphere.radius);
  }
}

std::span<const SphereGrid::Batch> SphereGrid::batches_around(Vector3 centre, double reach) {
  const std::int64_t left = cell_of(centre.x - reach);
  const std::int64_t bottom = cell_of(centre.y - reach);
  const std::int64_t width = std::min(cell_of(centre.x + reach) - left + 1, columns_);
  const std::int64_t height = std::min(cell_of(centre.y + reach) - bottom + 1, rows_);
  const std::int64_t first_column = width == columns_ ? 0 : left & (columns_ - 1);
  const std::int64_t wrapped_columns = std::max<std::int64_t>(0, first_column + width - columns_);

  batches_.clear();
  for (std::int64_t row = bottom; row < bottom + height; ++row) {
    const std::uint32_t* bins = &bin_begin_[(row & (rows_ - 1)) * columns_];
    add_batches(bins[first_column], bins[first_column + width - wrapped_columns]);
    add_batches(bins[0], bins[wrapped_columns]);
  }
  return batches_;
}

void SphereGrid::add_batches(std::size_t begin, std::size_t end) {
  for (; begin < end; begin += kDistanceBatch) {
    batches_.push_back({begin, std::min(kDistanceBatch, end - begin)});
  }
}

}  // namespace tps
