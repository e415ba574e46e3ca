#pragma once

#include <string>

#include "tps/scenario/tcl.h"

namespace tps {

// What a command of an ns-2 file does. One script can hold movement and traffic, so both readers
// share this list, and each skips what is the other's.
enum class Ns2Command {
  create_node,    // set n0 [$ns node]
  place,          // $node set X_ 1
  setdest,        // $node setdest 1 2 3
  join,           // $node on
  leave,          // $node off
  create_object,  // set udp [new Agent/UDP]
  attach,         // $ns attach-agent $node $udp, or $cbr attach-agent $udp
  connect,        // $ns connect $udp $null
  configure,      // $cbr set rate_ 1Mb
  class_default,  // Agent/UDP set packetSize_ 1500
  start,          // $cbr start
  stop,           // $cbr stop
  no_effect,      // drawing, hop counts for traces, plain variables
};

// Throws InputError for anything else, so that nothing is skipped unseen.
Ns2Command classify(const TclCommand& command);

// The id of the node that a variable holds: "3" for node_(3), node(3), n(3) or n3, and else the
// variable's own name. Throws InputError.
std::string node_name(const TclCommand& command, std::string_view variable);

}  // namespace tps
