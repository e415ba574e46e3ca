#include "tps/run/history/past.h"

#include "tps/run/history/history_store.h"
#include "tps/run/history/reference.h"
#include "tps/run/history/survey.h"
#include "tps/run/simulation.h"
#include "tps/run/single_value.h"

namespace tps {
namespace {

bool needs_reference(const Scenario& scenario) {
  const Plan& plan = scenario.plan;
  const bool exact_history =
      scenario.history_is_this_very_run() && plan.window >= scenario.duration();
  return scenario.wireless && plan.estimates && plan.segments > 1 && !exact_history;
}

// Routes for this run's own flows are missing from a history of other traffic. Cutting a little
// after each start state gives them time to form, and keeps the history the same for all who share
// it.
void delay_cuts_where_history_differs(const Scenario& scenario, History& history) {
  constexpr Time kTimeToFindRoutes = std::chrono::seconds(10);
  const Tick last_length = kTicksPerRun - history.cuts[history.starts.size() - 1];
  const auto delay = static_cast<Tick>(std::min<std::int64_t>(
      kTimeToFindRoutes * kTicksPerRun / scenario.duration(), last_length / 2));
  const Time fits_until = scenario.history_fits_until();
  for (std::size_t segment = 1; segment < history.starts.size(); ++segment) {
    history.cuts[segment] += history.starts[segment].time > fits_until ? delay : 0;
  }
}

History fitted_to(const Scenario& scenario, History history) {
  for (std::size_t segment = 0; segment < history.starts.size(); ++segment) {
    history.starts[segment].time = start_time(scenario, history.cuts[segment]);
  }
  if (scenario.wireless && scenario.plan.has_full_history() && !scenario.plan.given_warmup) {
    delay_cuts_where_history_differs(scenario, history);
  }
  return history;
}

class PastStage {
 public:
  PastStage(const Scenario& scenario, const RunContext& context)
      : scenario_(scenario),
        plan_(scenario.plan),
        source_(scenario.history_source()),
        context_(context),
        history_key_(StageStore::key("history", history_inputs(scenario))),
        reference_key_(StageStore::key(
            "reference",
            source_.digest().add(plan_.segments).add(plan_.warmup).add(plan_.window))) {}

  std::optional<History> read() const {
    if (plan_.segments == 1 || (plan_.history == HistoryKind::none && !plan_.cut_by_work)) {
      return History{cut_by_time(plan_.segments), std::vector<SegmentStart>(plan_.segments)};
    }
    return read_history(history_key_, plan_.segments, context_);
  }

  Past obtain(const Neighborhoods& neighborhoods) {
    history_ = read();
    reference_ = needs_reference(scenario_) ? read_value(reference_key_, decode_reference, context_)
                                            : SamplePairs();
    if (!history_ || !reference_) {
      // Another scenario may have other ranges.
      build(scenario_.history_from ? prepare_neighborhoods(source_, context_).make_search
                                   : neighborhoods.make_search);
    }
    past_.history = fitted_to(scenario_, std::move(history_.value()));
    past_.reference = std::move(reference_.value());
    return std::move(past_);
  }

 private:
  // The passes run side by side. An abstract history's own pass is the first of the reference's
  // two.
  void build(const SearchFactory& make_search) {
    const Simulator source{source_, make_search};
    const SubstitutionRules all_abstract(1);
    const Scenario reseeded =
        source_.with_chance_seed(Seed{mix(static_cast<std::uint64_t>(source_.chance_seed()) + 1)});
    std::vector<Pass> passes;
    const bool surveys = !history_ && plan_.needs_survey();
    if (surveys) {
      passes.push_back({source.under(history_rules(scenario_)), plan_.has_full_history()});
    }
    if (!reference_) {
      if (!surveys || plan_.history == HistoryKind::detailed) {
        passes.push_back({.simulator = source.under(all_abstract), .samples_only = true});
      }
      passes.push_back({.simulator = {reseeded, make_search, all_abstract}, .samples_only = true});
    }
    const std::vector<Survey> found = survey_past(scenario_, passes, context_);

    if (!history_) {
      const Survey none;
      history_ = build_history(scenario_, source, surveys ? found.front() : none, context_);
      past_.history_cpu = history_->cpu;
      write_history(history_key_, scenario_.name, *history_, context_);
    }
    if (!reference_) {
      pair_up(found[found.size() - 2].samples, found.back().samples);
      for (const Survey& survey : std::span(found).subspan(surveys ? 1 : 0)) {
        past_.reference_cpu += survey.cpu;
      }
    }
  }

  void pair_up(SamplePairs pairs, const SamplePairs& others) {
    for (std::size_t sample = 0; sample < pairs.size(); ++sample) {
      pairs[sample].second = others[sample].first;
    }
    write_value(reference_key_, scenario_.name, encode_reference(pairs), context_);
    reference_ = std::move(pairs);
  }

  const Scenario& scenario_;
  const Plan& plan_;
  const Scenario& source_;
  const RunContext& context_;
  EntryKey history_key_;
  EntryKey reference_key_;
  std::optional<History> history_;
  std::optional<SamplePairs> reference_;
  Past past_;
};

}  // namespace

Digest history_inputs(const Scenario& scenario) {
  return scenario.history_source().digest().add(scenario.plan.history_digest());
}

std::optional<History> stored_history(const Scenario& scenario, const RunContext& context) {
  std::optional<History> history = PastStage(scenario, context).read();
  return history ? std::optional(fitted_to(scenario, std::move(*history))) : std::nullopt;
}

Past obtain_past(const Scenario& scenario, const Neighborhoods& neighborhoods,
                 const RunContext& context) {
  return PastStage(scenario, context).obtain(neighborhoods);
}

}  // namespace tps
