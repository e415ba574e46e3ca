#pragma once

#include <memory>
#include <string_view>

#include "tps/output/trace/subject.h"
#include "tps/output/trace/trace_file.h"
#include "tps/wireless/tap.h"

namespace tps {

// Writes each frame as it is sent, in the layout of IEEE 802.11. The arguments must outlive it.
std::unique_ptr<Tap> pcap_writer(const TraceSubject& subject, TraceFile& file);

// Of one that tps wrote.
bool is_own_pcap(std::string_view beginning);

}  // namespace tps
