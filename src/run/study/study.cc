#include "tps/run/study/study.h"

#include <fmt/format.h>
#include <algorithm>
#include <optional>
#include <set>
#include "tps/run/reuse/check.h"
#include "tps/run/study/order.h"
#include "tps/run/workers/plain_bytes.h"

namespace tps {
namespace {

class StudyRun {
 public:
  StudyRun(const StudyRequest& request, const RunContext& context)
      : request_(request), context_(context) {
    for (std::size_t combination = 0; combination < request.sweep.combinations(); ++combination) {
      for (const std::int64_t seed : request.sweep.seeds) {
        points_.push_back({combination, seed});
      }
    }
  }

  std::vector<StudyPoint> run(const std::function<void(const StudyPoint&)>& on_point) && {
    if (context_.team.ranks() > 1) {
      require_same_inputs();
    }
    const auto waves = waves_of(survey());
    ProgressMeter meter(context_, "study", static_cast<double>(waves[0].size() + waves[1].size()));
    for (const std::vector<std::size_t>& wave : waves) {
      const std::vector<Team::Parts> results =
          context_.team.map(wave.size(), [&](std::size_t task) {
            const std::size_t workers =
                std::size_t{context_.team.threads()} * context_.team.ranks();
            Team own(static_cast<unsigned>(
                std::clamp<std::size_t>(workers / wave.size(), 1, context_.team.threads())));
            StudyPoint point = points_[wave[task]];
            attempt(point, [&] { run_point(point, context_.with_team(own)); });
            if (on_point) {
              on_point(point);
            }
            meter.advance(std::chrono::seconds(1));
            return Team::Parts{saved(point)};
          });
      for (std::size_t task = 0; task < wave.size(); ++task) {
        points_[wave[task]] = loaded<StudyPoint>(results[task].front());
      }
    }
    return std::move(points_);
  }

 private:
  Scenario load(const StudyPoint& point, const Warn& warn) const {
    std::vector<std::string> overrides = request_.overrides;
    const std::vector<std::string> values = request_.sweep.values_of(point.combination);
    for (std::size_t axis = 0; axis < values.size(); ++axis) {
      overrides.push_back(request_.sweep.axes[axis].key + "=" + values[axis]);
    }
    overrides.push_back(fmt::format("seed={}", point.seed));
    return Scenario::load(request_.file, overrides, warn, context_.store, request_.protocols);
  }

  static void attempt(StudyPoint& point, const std::function<void()>& work) {
    try {
      work();
    } catch (const Interrupted&) {
      throw;
    } catch (const std::exception& error) {
      const bool bad_input = dynamic_cast<const InputError*>(&error) != nullptr;
      point.failure = bad_input ? StudyPoint::Failure::bad_input : StudyPoint::Failure::other;
      point.error = error.what();
    }
  }

  // A point runs on one rank only, so all ranks first load each file that any point may name.
  void require_same_inputs() const {
    const auto look = [&] {
      Digest seen;
      std::set<std::pair<std::size_t, std::string>> words;
      for (std::size_t number = 0; number < request_.sweep.combinations(); ++number) {
        bool is_new = number == 0;
        const std::vector<std::string> values = request_.sweep.values_of(number);
        for (std::size_t axis = 0; axis < values.size(); ++axis) {
          is_new |= !parse_share(values[axis]) && words.emplace(axis, values[axis]).second;
        }
        if (StudyPoint point{number, request_.sweep.seeds.front()}; is_new) {
          attempt(point, [&] {
            const Scenario scenario = load(point, [](const std::string&) {});
            seen.add(number).add(scenario.digest()).add(scenario.plan_digest());
          });
        }
      }
      return seen;
    };
    context_.team.require_agreement(look, {request_.file.path.string()}, "sees other inputs",
                                    "give all ranks the same files and program");
  }

  // Loads every point, so that mistakes show before any work is done. The first goes alone, as it
  // may put a trace into the store for all.
  std::vector<std::optional<Kinship>> survey() {
    const Time early = context_.team.ask_leader([&] {
      Time duration{};
      StudyPoint first = points_.front();
      attempt(first, [&] { duration = load(first, [](const std::string&) {}).duration(); });
      return duration / 4;
    });
    ProgressMeter meter(context_, "loading", static_cast<double>(points_.size()));
    const std::vector<Team::Parts> results =
        context_.team.map(points_.size(), [&](std::size_t number) {
          StudyPoint point = points_[number];
          std::optional<Kinship> kinship;
          attempt(point, [&] {
            kinship = Kinship::of(
                load(point, [&](const std::string& warning) { point.warnings.push_back(warning); }),
                early);
          });
          meter.advance(std::chrono::seconds(1));
          return Team::Parts{saved(point), bytes_of_one(kinship)};
        });
    std::vector<std::optional<Kinship>> kinships;
    for (std::size_t number = 0; number < points_.size(); ++number) {
      points_[number] = loaded<StudyPoint>(results[number].front());
      kinships.push_back(one_from_bytes<std::optional<Kinship>>(results[number].back()));
    }
    if (std::ranges::all_of(points_, &StudyPoint::failed)) {
      throw InputError(points_.front().error);
    }
    return kinships;
  }

  void run_point(StudyPoint& point, const RunContext& context) const {
    const Scenario scenario = load(point, [](const std::string&) {});
    if (request_.dry_run) {
      point.forecast = forecast(scenario, context);
      return;
    }
    RunResult result = run_scenario(scenario, context);
    if (request_.checks_reuse) {
      check_reuse(scenario, context, result);
    }
    point.exact = result.exact;
    point.fingerprint = result.tally.fingerprint;
    point.figures = figures_of(result.tally, scenario.duration());
    point.drops = result.tally.drops;
    point.events_executed = result.cost.events_executed;
    point.events_reused = result.reuse.events;
  }

  const StudyRequest& request_;
  const RunContext& context_;
  std::vector<StudyPoint> points_;
};

}  // namespace

void StudyPoint::transfer(StateArchive& archive) {
  archive(combination, seed, failure, error, warnings);
  archive(forecast.builds_history, forecast.share_reused, forecast.is_guess);
  archive(exact, fingerprint, figures, drops, events_executed, events_reused);
}

Study run_study(const StudyRequest& request, const RunContext& context,
                const std::function<void(const StudyPoint&)>& on_point) {
  Study study{request.file.path.filename().string(), request.sweep, request.dry_run,
              StudyRun(request, context).run(on_point)};
  study.usage = context.team.usage();
  study.wall = context.team.wall();
  return study;
}

}  // namespace tps
