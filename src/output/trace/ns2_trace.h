#pragma once

#include <memory>
#include <string_view>

#include "tps/output/trace/subject.h"
#include "tps/output/trace/trace_file.h"
#include "tps/wireless/tap.h"

namespace tps {

// Writes ns-2's old wireless format. The arguments must outlive it.
std::unique_ptr<Tap> ns2_trace_writer(const TraceSubject& subject, bool with_mac_lines,
                                      TraceFile& file);

bool is_ns2_trace(std::string_view beginning);

}  // namespace tps
