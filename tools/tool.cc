#include "tool.h"
#include "interruption.h"

#include <fmt/core.h>

#include <csignal>
#include <cstdio>

namespace tps {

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
    Tool tool(name, parse(arguments), world.get());
    if (tool.flags_.answer) {
      tool.print(*tool.flags_.answer);
      return kSuccess;
    }
    const ExitStatus status = body(tool);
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

void Tool::require_agreement(const std::function<Digest()>& read_inputs) {
  const std::vector<Team::Parts> seen = team_.on_every_rank(
      [&] { return Team::Parts{bytes_of_one(read_inputs().add(kModelVersion).add(TPS_VERSION))}; });
  const auto odd =
      std::ranges::find_if(seen, [&](const auto& parts) { return parts != seen.front(); });
  if (odd != seen.end()) {
    throw InputError(
        {flags_.scenario},
        fmt::format("rank {} sees other inputs or another tps than rank 0", odd - seen.begin()),
        "give all ranks the same files and program");
  }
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
  if (!flags_.no_store) {
    team_.on_every_rank([&] {
      store_ = StageStore(flags_.store, on_write_failure, [this](const std::string& warning) {
        console_.say(fmt::format("{}: warning: {}", name_, warning));
      });
      return Team::Parts();
    });
  }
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
      throw std::system_error(errno, std::generic_category(), "cannot write the result");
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
