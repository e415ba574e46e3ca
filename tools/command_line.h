#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>
#include "tps/output/trace/trace_request.h"
#include "tps/store/upkeep.h"

namespace tps {

// The flags of all three tools. Each sets only its own.
struct Flags {
  std::string scenario;
  std::vector<std::string> overrides;
  std::string store = ".tps-store";
  bool no_store = false;
  bool no_reuse = false;
  std::optional<std::uint32_t> seeds;
  std::optional<unsigned> jobs;
  bool json = false;
  std::optional<std::string> out;
  // tpsgen
  std::optional<double> positions_at;
  std::optional<UpkeepRequest> upkeep;
  // tpsrun

  bool list_parameters = false;
  bool check_reuse = false;
  bool dry_run = false;
  bool csv = false;
  std::vector<std::string> sweeps;
  TraceRequest traces;
  // tpsdiff
  std::string run;
  std::optional<std::string> other_run;
  std::optional<double> tolerance;
  std::vector<std::string> metrics;
  bool first_difference = false;

  // The answer to --help or --version. Then there is nothing else to do.
  std::optional<std::string> answer;
};

using Arguments = std::span<const char* const>;

// These throw InputError.
Flags parse_tpsgen(Arguments arguments);
Flags parse_tpsrun(Arguments arguments);
Flags parse_tpsdiff(Arguments arguments);

}  // namespace tps
