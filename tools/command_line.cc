#include "command_line.h"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>

#include "amounts.h"
#include "tps/kernel/parameters.h"
#include "tps/metrics/metric.h"

namespace tps {
namespace {

// Any --set has the last word over it.
CLI::Option* add_short_form(CLI::App& app, const std::string& flag, const std::string& key,
                            Flags& flags) {
  const auto add = [&flags, key](const std::string& text) {
    flags.overrides.insert(flags.overrides.begin(), key + "=" + to_toml(text));
  };
  return app.add_option_function<std::string>(flag, add, "Sets " + key);
}

void add_scenario(CLI::App& app, Flags& flags) {
  app.add_option("--set", flags.overrides, "Overrides a key of the scenario; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  add_short_form(app, "--mobility", "mobility.file", flags)->type_name("FILE");
  add_short_form(app, "--traffic", "traffic.file", flags)->type_name("FILE");
  add_short_form(app, "--routing", "routing.protocol", flags)->type_name("PROTOCOL");
  app.add_option("SCENARIO", flags.scenario, "The scenario, a TOML file; optional with --mobility")
      ->type_name("FILE");
}

void add_shared(CLI::App& app, Flags& flags, bool store_is_optional) {
  CLI::Option* store = app.add_option("--store", flags.store, "The store (default: ./.tps-store)");
  store->type_name("DIR");
  if (store_is_optional) {
    app.add_flag("--no-store", flags.no_store, "Neither reads nor writes a store")->excludes(store);
    app.add_flag("--no-reuse", flags.no_reuse,
                 "Uses stored stages, but neither records nor reuses events");
  }
  app.add_option("--jobs", flags.jobs,
                 "Threads (default: the cores; under mpirun, 1 for each rank)")
      ->check(CLI::Range(1, 4096).description(""))
      ->type_name("N");
  app.add_flag("--json", flags.json, "Prints one JSON object and nothing else");
  app.set_version_flag("--version", "tps " TPS_VERSION);
}

void add_study(CLI::App& app, Flags& flags) {
  constexpr const char* kGroup = "Studies";
  app.add_option("--sweep", flags.sweeps, "Runs each value, or FIRST:LAST:STEP; may be repeated")
      ->type_name("KEY=A,B,C")
      ->allow_extra_args(false)
      ->group(kGroup);
  app.add_option("--seeds", flags.seeds, "Runs each combination with so many values of seed")
      ->check(CLI::Range(1, 100'000).description(""))
      ->type_name("N")
      ->group(kGroup);
  app.add_flag("--csv", flags.csv, "Prints a row for each run, in place of the means")
      ->excludes("--json")
      ->excludes("--dry-run")
      ->group(kGroup);
}

void add_traces(CLI::App& app, TraceRequest& request) {
  constexpr const char* kGroup = "Traces";
  CLI::Option* trace =
      app.add_option("--trace", request.ns2_file, "Writes a trace in ns-2's wireless format")
          ->type_name("FILE")
          ->group(kGroup);
  app.add_flag("--trace-mac", request.with_mac_lines, "Adds the lines of the MAC layer")
      ->needs(trace)
      ->group(kGroup);
  app.add_option("--pcap", request.pcap_file, "Writes the frames for Wireshark")
      ->type_name("FILE")
      ->group(kGroup);
  const auto set_window = [&request](const std::string& text) {
    request.window = parse_window(text);
  };
  app.add_option_function<std::string>("--trace-window", set_window, "Limits both to these seconds")
      ->type_name("FROM:TO")
      ->group(kGroup);
  app.add_option("--trace-nodes", request.nodes, "Limits both to these nodes")
      ->type_name("ID,...")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->group(kGroup);
}

void check_traces(const CLI::App& app, const TraceRequest& request) {
  if (!request.any() && app.count("--trace-window") + app.count("--trace-nodes") > 0) {
    throw InputError({"command line"}, "there is no trace to limit",
                     "add --trace FILE or --pcap FILE");
  }
  if (request.ns2_file && request.ns2_file == request.pcap_file) {
    throw InputError({"command line"}, "--trace and --pcap name the same file", "name two");
  }
}

void add_upkeep(CLI::App& app, UpkeepRequest& request) {
  constexpr const char* kGroup = "The store";
  CLI::Option* list = app.add_flag("--list")->description("Lists its entries");
  CLI::Option* verify =
      app.add_flag("--verify", request.verifies, "Reads every byte; exits with 3 on damage");
  CLI::Option* prune = app.add_flag("--prune", request.prunes,
                                    "Clears what killed jobs left, and what is found damaged");
  list->excludes(verify)->excludes(prune);
  for (CLI::Option* command : {list, verify, prune}) {
    command->group(kGroup)->option_text(" ");  // or --help would list all that it excludes
    for (const char* other :
         {"SCENARIO", "--set", "--mobility", "--traffic", "--routing", "--positions-at"}) {
      command->excludes(other);
    }
  }
  const auto set_age = [&request](const std::string& text) {
    request.longest_unused = parse_age("--older-than", text);
  };
  const auto set_size = [&request](const std::string& text) {
    request.most_bytes = parse_size("--max-size", text);
  };
  for (CLI::Option* option :
       {app.add_option_function<std::string>("--older-than", set_age,
                                             "Also removes entries not used for so long")
            ->type_name("30d"),
        app.add_option_function<std::string>("--max-size", set_size,
                                             "Also removes the least recently used, down to this")
            ->type_name("10G"),
        app.add_flag("--dry-run", request.dry_run, "Only says what would be removed")}) {
    option->needs(prune)->group(kGroup);
  }
}

std::string fix_for(const CLI::App& app) {
  std::vector<std::string> known;
  for (const CLI::Option* option : app.get_options()) {
    known.push_back(option->get_name());
  }
  for (const std::string& unknown : app.remaining()) {
    if (const std::string meant = likely_meant(unknown, known); !meant.empty()) {
      return fmt::format("did you mean {}?", meant);
    }
  }
  return "--help shows the flags";
}

void parse(CLI::App& app, Arguments arguments, Flags& flags) {
  try {
    app.parse(static_cast<int>(arguments.size()), arguments.data());
  } catch (const CLI::CallForHelp&) {
    flags.answer = app.help();
  } catch (const CLI::CallForVersion&) {
    flags.answer = app.version() + "\n";
  } catch (const CLI::ParseError& error) {
    throw InputError({"command line"}, error.what(), fix_for(app));
  }
}

bool gives_traffic(const Flags& flags) {
  const auto is_of_traffic = [](const std::string& assignment) {
    return assignment.find("traffic") < assignment.find('=');
  };
  return !flags.scenario.empty() || std::ranges::any_of(flags.overrides, is_of_traffic);
}

void require_scenario(const CLI::App& app, const Flags& flags) {
  if (flags.scenario.empty() && app.count("--mobility") == 0 && !flags.answer) {
    throw InputError({"command line"}, "SCENARIO is required, or --mobility FILE", fix_for(app));
  }
}

}  // namespace

Flags parse_tpsgen(Arguments arguments) {
  CLI::App app("Stores the neighbourhoods and the routing history of a scenario.", "tpsgen");
  app.footer(
      "Examples:\n  tpsgen s.toml\n  tpsgen s.toml --positions-at 120 > positions.csv\n"
      "  tpsgen --prune --older-than 30d --max-size 10G");
  Flags flags;
  add_scenario(app, flags);
  add_shared(app, flags, false);
  app.add_option("--positions-at", flags.positions_at,
                 "Only prints where the nodes are then, as CSV")
      ->type_name("SECONDS");
  UpkeepRequest upkeep;
  add_upkeep(app, upkeep);
  parse(app, arguments, flags);
  if (app.count("--list") > 0 || upkeep.verifies || upkeep.prunes) {
    flags.upkeep = upkeep;
    return flags;
  }
  require_scenario(app, flags);
  const double seconds = flags.positions_at.value_or(0);
  if (std::isnan(seconds) || seconds < 0 || seconds > kLongestSeconds) {
    throw InputError({"--positions-at"}, "this time is out of range",
                     fmt::format("give seconds from 0 to {}", kLongestSeconds));
  }
  if (flags.positions_at && !gives_traffic(flags)) {
    flags.overrides.emplace_back("traffic.flows=0");  // which is then no mistake to warn of
  }
  return flags;
}

Flags parse_tpsrun(Arguments arguments) {
  CLI::App app("Simulates a scenario, serially or in segments side by side.", "tpsrun");
  app.footer(
      "Examples:\n"
      "  tpsrun --mobility cars.xml --traffic flows.csv --routing aodv --out run\n"
      "  tpsrun s.toml --set link.queue=20\n"
      "  tpsrun s.toml --sweep traffic.rate=2:10:2 --seeds 10 --out study\n"
      "  tpsrun s.toml --trace s.tr --trace-window 100:110\n"
      "  mpirun -n 4 tpsrun s.toml --set parallel.segments=20");
  Flags flags;
  add_scenario(app, flags);
  add_shared(app, flags, true);
  app.add_option("--out", flags.out, "Writes the result, its tables and its report to this folder")
      ->type_name("DIR");
  app.add_flag("--check-reuse", flags.check_reuse,
               "Computes again what was reused, and names the first difference");
  app.add_flag("--dry-run", flags.dry_run, "Only says what would be computed");
  add_study(app, flags);
  add_traces(app, flags.traces);
  app.add_flag("--list-parameters", flags.list_parameters, "Only lists every key of a scenario");
  parse(app, arguments, flags);
  check_traces(app, flags.traces);
  if (!flags.list_parameters) {
    require_scenario(app, flags);
  }
  return flags;
}

Flags parse_tpsdiff(Arguments arguments) {
  CLI::App app("Compares a run with the serial ground truth, or with another run.", "tpsdiff");
  app.footer(
      "Examples:\n  tpsdiff run --out comparison\n  tpsdiff run --seeds 20 --tolerance 5%\n"
      "  tpsdiff run other-run --tolerance 0");
  Flags flags;
  app.add_option("RUN_DIR", flags.run, "A folder that tpsrun --out wrote")
      ->required()
      ->type_name("DIR");
  CLI::Option* other =
      app.add_option("OTHER_RUN_DIR", flags.other_run, "Takes the serial run's place")
          ->type_name("DIR");
  add_shared(app, flags, true);
  app.add_option("--out", flags.out, "Writes the comparison and its report to this folder")
      ->type_name("DIR");
  std::optional<std::string> tolerance;
  app.add_option("--tolerance", tolerance,
                 "Exits with 1 above this error; 0 asks for identical runs")
      ->type_name("5%");
  std::vector<std::string> keys;
  for (const Metric& metric : all_metrics()) {
    keys.emplace_back(metric.key);
  }
  app.add_option("--metrics", flags.metrics,
                 "What is judged (default: loss_ratio,throughput_bps,routing_bytes,median_delay_s)")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::IsMember(keys).description(""))
      ->type_name("KEY,...");
  app.add_option("--seeds", flags.seeds, "Tells bias from noise, over this many protocol seeds")
      ->check(CLI::Range(2, 100'000).description(""))
      ->excludes(other)
      ->type_name("N");
  app.add_flag("--first-difference", flags.first_difference,
               "Finds the first record that differs, also for runs that need not be equal");
  parse(app, arguments, flags);
  if (tolerance) {
    flags.tolerance = parse_share(*tolerance);
    if (flags.tolerance.value_or(-1) < 0) {
      throw InputError({"--tolerance " + *tolerance}, "this is no share", "write 5% or 0.05");
    }
  }
  return flags;
}

}  // namespace tps
