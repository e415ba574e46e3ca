#pragma once

#include "tps/output/run_folder.h"
#include "tps/run/first_difference.h"
#include "tps/run/seed_study.h"

namespace tps {

// A tolerance and a verdict are about these, unless the user names others.
inline const std::vector<std::string> kJudgedMetrics{"loss_ratio", "throughput_bps",
                                                     "routing_bytes", "median_delay_s"};

struct ComparisonRequest {
  RunFolder run;
  std::optional<RunFolder> other;  // or else the ground truth
  std::uint32_t seeds = 0;
  bool wants_first_difference = false;  // even if the runs are not meant to be equal
  std::vector<std::string> judged = kJudgedMetrics;
};

// Relative errors of what happened during one segment.
struct SegmentError {
  Interval span;
  std::optional<double> delivered;
  std::optional<double> routing_bytes;
  std::optional<double> frames_sent;
};

struct Comparison {
  RunRecord run;
  RunRecord reference;
  bool against_truth = false;
  std::vector<std::string> judged;
  std::vector<SegmentError> segments;
  std::optional<SeedStudy> seeds;
  std::optional<FirstDifference> first_difference;

  bool identical() const {
    return run.fingerprint == reference.fingerprint && run.figures == reference.figures;
  }
  bool should_be_equal() const;
  // Signed and relative, for the nth of all_metrics(). Nothing if only one run has a figure above
  // 0.
  std::optional<double> error(std::size_t metric) const;
  double use_phase_speedup() const { return reference.slowest_segment / run.slowest_segment; }
  double cold_speedup() const { return reference.cold_chain / run.cold_chain; }

  // The judged metrics whose error, or mean error over the seeds, is above the tolerance.
  std::vector<std::string> exceeding(double tolerance) const;
  // A tolerance of 0 asks for identical runs.
  bool within(double tolerance) const {
    return tolerance == 0 ? identical() : exceeding(tolerance).empty();
  }
  std::string verdict() const;
};

// Throws InputError.
Comparison compare(const ComparisonRequest& request, const RunContext& context, const Warn& warn);

}  // namespace tps
