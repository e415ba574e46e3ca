#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "tps/output/trace/subject.h"
#include "tps/output/trace/trace_file.h"
#include "tps/output/trace/trace_request.h"
#include "tps/run/context.h"

namespace tps {

// The traces of one run. They are made by playing it again, so the run itself does nothing for
// them.
class Traces {
 public:
  // Make it before the run, to learn of mistakes at once. The scenario must outlive it. Throws
  // InputError.
  Traces(const Scenario& scenario, const TraceRequest& request);

  // Returns a line on what was written, and from when it had to be played.
  std::string write(std::uint32_t rounds, const RunContext& context);

 private:
  TraceRequest request_;
  TraceSubject subject_;
  std::optional<TraceFile> ns2_file_;
  std::optional<TraceFile> pcap_file_;
};

}  // namespace tps
