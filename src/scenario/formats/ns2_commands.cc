#include "tps/scenario/formats/ns2_commands.h"

#include <fmt/core.h>

#include <algorithm>

namespace tps {
namespace {

bool all_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

Ns2Command classify_assignment(const TclCommand& command) {
  const std::vector<std::string_view> call = tcl_bracket_words(command.word(2));
  if (call.size() < 2) {
    return Ns2Command::no_effect;
  }
  if (call[1] == "node") {
    return Ns2Command::create_node;
  }
  if (!node_behind_agent(command.word(2)).empty()) {
    return Ns2Command::name_agent;
  }
  const bool traffic_class = call[1].starts_with("Agent/") || call[1].starts_with("Application/");
  const bool creates = (call[0] == "new" && traffic_class) ||
                       among(call[1], {"create-connection", "attach-source", "attach-app"});
  return creates ? Ns2Command::create_object : Ns2Command::no_effect;
}

[[noreturn]] void reject_unknown(const TclCommand& command, std::string_view verb) {
  const std::vector<std::string> verbs{"at",      "set",   "setdest", "attach-agent",
                                       "connect", "start", "stop"};
  const std::string meant = likely_meant(verb, verbs);
  command.reject(fmt::format("{} is no movement or traffic command of ns-2", in_quotes(verb)),
                 meant.empty() || meant == verb
                     ? "check that this is an ns-2 file, or make the line a comment with #"
                     : fmt::format("did you mean '{}'?", meant));
}

Ns2Command classify_setting(const TclCommand& command) {
  const std::string_view field = command.word(2);
  if (among(field, {"X_", "Y_", "Z_"})) {
    return Ns2Command::place;
  }
  if (field.size() <= 2) {
    command.reject(fmt::format("{} is not a coordinate", in_quotes(field)), "write X_, Y_ or Z_");
  }
  return Ns2Command::configure;
}

Ns2Command classify_method(const TclCommand& command) {
  const std::string_view verb = command.word(1);
  const std::string_view state = verb == "switch" ? command.word(2) : verb;
  if (verb == "setdest") {
    return Ns2Command::setdest;
  }
  if (verb == "set") {
    return classify_setting(command);
  }
  if (among(state, {"ON", "on", "startup", "activate"})) {
    return Ns2Command::join;
  }
  if (among(state, {"OFF", "off", "shutdown", "deactivate"})) {
    return Ns2Command::leave;
  }
  if (among(verb, {"start", "stop"})) {
    return verb == "start" ? Ns2Command::start : Ns2Command::stop;
  }
  if (among(verb, {"attach-agent", "connect"})) {
    return verb == "connect" ? Ns2Command::connect : Ns2Command::attach;
  }
  if (verb == "node-config") {
    return Ns2Command::setup;
  }
  const bool still = verb == "random-motion" && command.word(2) == "0";
  if (still ||
      among(verb, {"set-dist", "initial_node_pos", "color", "label", "shape", "add-mark",
                   "delete-mark", "trace-annotate", "log-movement", "trace-all", "namtrace-all",
                   "namtrace-all-wireless", "use-newtrace", "load_flatgrid", "flush-trace",
                   "nam-end-wireless", "reset", "run", "halt"})) {
    return Ns2Command::no_effect;
  }
  reject_unknown(command, verb.empty() ? command.word(0) : verb);
}

// Script generators end with a procedure that closes the trace files, and with loops that draw or
// reset the nodes. These can neither move a node nor send a packet.
bool is_housekeeping(const TclCommand& command) {
  const std::string_view body = command.words.back();
  const auto mentions = [&](std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(
        words, [&](std::string_view word) { return body.find(word) != std::string_view::npos; });
  };
  return among(command.word(0), {"proc", "for"}) &&
         mentions({"flush-trace", " reset", "initial_node_pos"}) &&
         !mentions({"set ", "setdest", "new ", "start", "attach", "connect", "source", "eval",
                    "switch", "shutdown", " off", "random-motion"});
}

}  // namespace

std::string_view node_behind_agent(std::string_view word) {
  const std::vector<std::string_view> call = tcl_bracket_words(word);
  const bool gives_agent = call.size() == 3 && (call[1] == "agent" || call[2] == "ragent_");
  return gives_agent ? tcl_variable(call[0]) : std::string_view();
}

Ns2Command classify(const TclCommand& command) {
  const std::string_view first = command.word(0);
  if (!tcl_variable(first).empty() || !node_behind_agent(first).empty()) {
    return classify_method(command);
  }
  if (first == "set") {
    return classify_assignment(command);
  }
  if (among(first, {"puts", "append", "create-god", "finish", "stop", "exit"}) ||
      is_housekeeping(command)) {
    return Ns2Command::no_effect;
  }
  if (among(first, {"Agent/UDP", "Application/Traffic/CBR"}) && command.word(1) == "set") {
    return Ns2Command::class_default;
  }
  if (first.find('/') != std::string_view::npos && command.word(1) == "set") {
    return Ns2Command::setup;
  }
  if (among(first, {"for", "foreach", "while", "if", "proc", "source", "eval", "expr", "incr"})) {
    command.reject(fmt::format("{} makes this a Tcl program, not a trace", in_quotes(first)),
                   "tps runs no Tcl, so have the script print its commands and give tps those");
  }
  reject_unknown(command, first);
}

void SwitchedNodes::name_agent(const TclCommand& command) {
  nodes_of_agents_[std::string(command.word(1))] = node_behind_agent(command.word(2));
}

std::string SwitchedNodes::variable_of(const TclCommand& command) const {
  const std::string_view variable = tcl_variable(command.word(0));
  if (variable.empty()) {
    return std::string(node_behind_agent(command.word(0)));
  }
  const auto agent = nodes_of_agents_.find(variable);
  return agent == nodes_of_agents_.end() ? std::string(variable) : agent->second;
}

std::string_view activity_id(const TclCommand& command) {
  const std::string_view variable = tcl_variable(command.word(0));
  const bool is_activity = variable.starts_with("g(") && variable.ends_with(')') &&
                           among(command.word(1), {"start", "stop"});
  return is_activity ? variable.substr(2, variable.size() - 3) : std::string_view();
}

std::string node_name(const TclCommand& command, std::string_view variable) {
  if (variable.empty() || variable.find_first_of("$[") != std::string_view::npos) {
    command.reject("this does not name one node",
                   "tps reads traces and runs no Tcl, so name it as in $node_(3)");
  }
  const std::size_t stem_length = variable.find_first_of("(0123456789");
  if (!among(variable.substr(0, stem_length), {"node_", "node", "n", "n_"}) ||
      stem_length == std::string_view::npos) {
    return std::string(variable);
  }
  std::string_view id = variable.substr(stem_length);
  if (!id.starts_with('(')) {
    return std::string(all_digits(id) ? id : variable);
  }
  id = id.ends_with(')') ? id.substr(1, id.size() - 2) : std::string_view();
  if (id.empty() || (parse_number(id) && !all_digits(id))) {
    command.reject(fmt::format("{} has no usable node id", in_quotes(variable)),
                   "write a whole number from 0, as in $node_(3)");
  }
  return std::string(id);
}

}  // namespace tps
