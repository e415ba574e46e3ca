#pragma once

#include "command_line.h"
#include "console.h"
#include "tps/run/context.h"
#include "tps/run/scenario.h"

namespace tps {

enum ExitStatus : int { kSuccess = 0, kToleranceExceeded = 1, kBadInput = 2, kFailure = 3 };

// What the three tools have in common. Under MPI, only the first rank speaks.
class Tool {
 public:
  using Parse = Flags (*)(Arguments);
  using Body = ExitStatus (*)(Tool&);

  // Runs a tool, and turns whatever it throws into one message and an exit status.
  static int main(const char* name, Arguments arguments, Parse parse, Body body);

  const Flags& flags() const { return flags_; }
  Team& team() { return team_; }

  // These two work on every rank, and check that all see the same inputs.
  void require_agreement(const std::function<Digest()>& read_inputs);
  Scenario load_scenario(const RunContext& context);
  RunContext open_store(StageStore::OnWriteFailure on_write_failure);

  // If standard output fails, the result goes to standard error, and the tool fails at its end.
  void print(std::string_view result);
  // Unlike the others, on any rank and thread.
  void say(std::string_view line);
  void note(std::string_view line);
  void warn(std::string_view line);

 private:
  Tool(const char* name, Flags flags, const MpiWorld* world);

  ExitStatus run(Body body);

  const char* name_;
  Flags flags_;
  Console console_;
  Team team_;
  StageStore store_;
  std::error_code print_failure_;
};

}  // namespace tps
