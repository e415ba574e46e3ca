#include "tool.h"

#include <fmt/core.h>

#include <csignal>
#include <cstdio>

#include "interruption.h"

namespace tps {
namespace {

// Ranks may differ in where their store is, and in their threads.
Digest digest_of_command(const char* name, Arguments arguments) {
  Digest digest = Digest().add(name);
  for (std::size_t at = 1; at < arguments.size(); ++at) {
    const std::string_view word = arguments[at];
    if (word == "--store" || word == "--jobs") {
      ++at;
    } else if (!word.starts_with("--store=") && !word.starts_with("--jobs=") &&
               word != "--no-store") {
      digest.add(word);
    }
  }
  return digest;
}

// The version is compared first, since nothing else that another one sends can be trusted.
Flags agree_on_flags(const char* name, Arguments arguments, Tool::Parse parse,
                     const MpiWorld* world) {
  const Team team(1, world);
  team.require_agreement(
      [] { return Digest().add(TPS_VERSION).add(kModelVersion).add(Store::kFormat); }, {"MPI"},
      "runs another version of tps", "give all ranks the same program");
  Flags flags;
  const auto read = [&] {
    flags = parse(arguments);
    return digest_of_command(name, arguments);
  };
  team.require_agreement(read, {"command line"}, "sees other inputs",
                         "give all ranks the same command");
  return flags;
}

}  // namespace

Tool::Tool(const char* name, Flags flags, const MpiWorld* world)
    : name_(name),
      flags_(std::move(flags)),
      team_(flags_.jobs.value_or(world != nullptr ? 1 : Team::usable_cores()), world) {}

int Tool::main(const char* name, Arguments arguments, Parse parse, Body body) {
  std::signal(SIGXFSZ, SIG_IGN);  // a quota should fail the write, not end the run
  const std::unique_ptr<MpiWorld> world = MpiWorld::join();
  const auto fail = [&](ExitStatus status, const char* message) {
    if (!world || world->rank() == 0) {
      std::fprintf(stderr, "%s: %s\n", name, message);
    }
    return status;
  };
  try {
    Tool tool(name, agree_on_flags(name, arguments, parse, world.get()), world.get());
    const ExitStatus status = tool.run(body);
    end_if_interrupted();
    return status;
  } catch (const Interrupted&) {
    fail(kFailure, "interrupted; the same command goes on from what is in the store");
    end_if_interrupted();
    return kFailure;
  } catch (const InputError& error) {
    return fail(kBadInput, error.what());
  } catch (const TeamError& error) {
    return fail(kFailure, error.what());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s: %s\n", name, error.what());
    if (world) {
      MpiWorld::abort(kFailure);  // the other ranks do not know, and would wait for ever
    }
    return kFailure;
  }
}

ExitStatus Tool::run(Body body) {
  ExitStatus status = kSuccess;
  team_.run_to_the_end([&] {
    if (flags_.answer) {
      print(*flags_.answer);
    } else {
      status = body(*this);
    }
    if (print_failure_) {
      throw std::system_error(print_failure_, "cannot write the result to standard output");
    }
  });
  return status;
}

void Tool::require_agreement(const std::function<Digest()>& read_inputs) {
  const std::string& source = flags_.scenario.empty() ? flags_.run : flags_.scenario;
  team_.require_agreement(read_inputs, {source.empty() ? "command line" : source},
                          "sees other inputs", "give all ranks the same files and program");
}

Scenario Tool::load_scenario(const RunContext& context) {
  std::optional<Scenario> scenario;
  std::vector<std::string> warnings;  // held back, so that an error is the only message
  require_agreement([&] {
    scenario = Scenario::load(
        {flags_.scenario, {"command line"}}, flags_.overrides,
        [&](const std::string& warning) { warnings.push_back(warning); }, context.store);
    return scenario->digest().add(scenario->plan_digest());
  });
  for (const std::string& warning : warnings) {
    warn(warning);
  }
  constexpr std::uint32_t kLargeNetwork = 500;  // too large for the processor's TLB
  if (scenario.value().workload->movement.node_count() >= kLargeNetwork) {
    prefer_huge_pages();
  }
  return std::move(scenario.value());
}

RunContext Tool::open_store(StageStore::OnWriteFailure on_write_failure) {
  team_.on_every_rank([&] {
    if (!flags_.no_store) {
      store_ = StageStore(flags_.store, on_write_failure, [this](const std::string& warning) {
        console_.say(fmt::format("{}: warning: {}", name_, warning));
      });
    }
    return Team::Parts();
  });
  RunContext context{.team = team_, .store = store_, .reuse = {.enabled = !flags_.no_reuse}};
  if (team_.leads()) {
    context.progress = [this](std::string_view stage, double share) {
      console_.show_progress(stage, share);
    };
  }
  return context;
}

void Tool::print(std::string_view result) {
  console_.clear_progress();
  team_.tell_leader([&] {
    if (std::fwrite(result.data(), 1, result.size(), stdout) != result.size() ||
        std::fflush(stdout) != 0) {
      print_failure_ = {errno, std::generic_category()};
      console_.say(result);
    }
  });
}

void Tool::say(std::string_view line) {
  console_.say(line);
}

void Tool::note(std::string_view line) {
  if (team_.leads()) {
    console_.say(line);
  }
}

void Tool::warn(std::string_view line) {
  note(fmt::format("{}: warning: {}", name_, line));
}

}  // namespace tps
