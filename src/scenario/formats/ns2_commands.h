#pragma once

#include <map>
#include <string>

#include "tps/scenario/formats/tcl.h"

namespace tps {

// What a command of an ns-2 file does. One script can hold movement and traffic, so both readers
// share this list, and each skips what is the other's.
enum class Ns2Command {
  create_node,    // set n0 [$ns node]
  name_agent,     // set agent [$node agent 255]
  place,          // $node set X_ 1
  setdest,        // $node setdest 1 2 3
  join,           // $node on, $agent activate
  leave,          // $node off
  create_object,  // set udp [new Agent/UDP]
  attach,         // $ns attach-agent $node $udp, or $cbr attach-agent $udp
  connect,        // $ns connect $udp $null
  configure,      // $cbr set rate_ 1Mb
  class_default,  // Agent/UDP set packetSize_ 1500
  start,          // $cbr start
  stop,           // $cbr stop
  setup,          // $ns node-config ..., Mac/802_11 set ...: the scenario says these things
  no_effect,      // drawing, hop counts for traces, plain variables
};

// Throws InputError for anything else, so that nothing is skipped unseen.
Ns2Command classify(const TclCommand& command);

// The variable `node` in `[$node agent 255]` or `[$node set ragent_]`; empty for any other word.
std::string_view node_behind_agent(std::string_view word);

// Takes the commands that switch a node on or off, also through its routing agent.
class SwitchedNodes {
 public:
  // For Ns2Command::name_agent.
  void name_agent(const TclCommand& command);
  // The node's variable, for Ns2Command::join and leave.
  std::string variable_of(const TclCommand& command) const;

 private:
  std::map<std::string, std::string, std::less<>> nodes_of_agents_;
};

// The id in SUMO's `$g(ID) start` and `$g(ID) stop`; empty for any other command.
std::string_view activity_id(const TclCommand& command);

// The id of the node that a variable holds: "3" for node_(3), node(3), n(3) or n3, and else the
// variable's own name. Throws InputError.
std::string node_name(const TclCommand& command, std::string_view variable);

}  // namespace tps
