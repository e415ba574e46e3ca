#include "tps/run/reuse/journals.h"

#include <fmt/format.h>
#include <algorithm>
#include <utility>
#include "tps/schemas/journal_generated.h"
#include "tps/store/flatbuffer.h"
#include "tps/wired/update/likeness.h"

namespace tps {
namespace {

constexpr std::size_t kMostOtherJournals = 16;
constexpr double kLeastShareWorthTrying = 0.1;

std::string page_name(std::size_t page) {
  return fmt::format("page/{}", page);
}
std::string totals_name(std::size_t page) {
  return fmt::format("outcome/{}", page);
}
std::string log_name(std::size_t page, std::size_t link) {
  return fmt::format("log/{}/{}", page, link);
}

}  // namespace

Journals::Journals(const wired::Blueprint& own, const std::string& run_name, Time duration,
                   const StageStore& store)
    : own_(own),
      run_name_(run_name),
      duration_(duration),
      store_(store),
      shelf_(store, "journal", StageStore::family(Digest().add(own.seed)), own.digest().hex()) {
  std::map<std::string, Journal> by_inputs;
  for (const EntryKey& key : shelf_.candidates(kMostOtherJournals)) {
    store.read_manifest(key, [&](const Bytes& bytes) { read_manifest(key, bytes, by_inputs); });
  }
  for (auto& [inputs, journal] : by_inputs) {
    journal.likely_share = wired::likely_share_kept(own, journal.blueprint, duration);
    if (journal.likely_share >= kLeastShareWorthTrying) {
      stored_.push_back(std::move(journal));
    }
  }
  std::ranges::stable_sort(stored_, std::greater(), &Journal::likely_share);
}

void Journals::read_manifest(const EntryKey& key, const Bytes& bytes,
                             std::map<std::string, Journal>& by_inputs) const {
  const auto& table = verified_flatbuffer<schema::Journal>(bytes, schema::JournalIdentifier());
  if (Timeline::width_for(duration_) % Time(table.interval_ns()) != Time{}) {
    return;
  }
  const std::string inputs(Shelf::inputs_of(key));
  if (!by_inputs.contains(inputs)) {
    by_inputs[inputs] = {
        table.run_name()->str(),
        loaded<wired::Blueprint>({table.blueprint()->data(), table.blueprint()->size()})};
  }
  for (std::uint32_t number = 0; number < table.pages()->size(); ++number) {
    const schema::Span& span = *table.pages()->Get(number);
    if (Time(span.end_ns()) <= duration_) {
      by_inputs[inputs].pages.try_emplace(Time(span.begin_ns()),
                                          Journal::Place{key, number, Time(span.end_ns())});
    }
  }
}

Journals::OpenPage Journals::open(const Journal::Place& place) {
  if (open_key_ != place.entry) {
    open_key_ = place.entry;
    open_entry_ = nullptr;
    store_.read(place.entry,
                [&](std::shared_ptr<const Entry> entry) { open_entry_ = std::move(entry); });
  }
  if (!open_entry_) {
    throw DamagedData("it is gone");
  }
  const auto read = [entry = open_entry_](const std::string& name) {
    return unpack(entry->get(name));
  };
  return {loaded<wired::Page>(read(page_name(place.number))),
          decode_outcome(read(totals_name(place.number))),
          [read, page = place.number](std::uint32_t link) { return read(log_name(page, link)); }};
}

void Journals::discard_open_entry(const DamagedData& damage) {
  if (open_entry_) {
    store_.report_damage(open_key_.value(), damage);
  }
  for (Journal& journal : stored_) {
    std::erase_if(journal.pages, [&](const auto& page) { return page.second.entry == open_key_; });
  }
}

void Journals::add(const wired::PrimaryPhase::Written& written, Cost cpu) {
  const std::size_t number = own_pages_.size();
  own_pages_.push_back(written.page.span);
  shelf_.put(page_name(number), pack(saved(written.page)));
  shelf_.put(totals_name(number),
             pack(encode(Outcome{.stretch = {written.totals.tally, written.totals.breakdown},
                                 .events = written.events,
                                 .cpu = cpu})));
  for (std::size_t link = 0; link < written.logs.size(); ++link) {
    if (!written.logs[link].empty()) {
      shelf_.put(log_name(number, link), pack(written.logs[link]));
    }
  }
  if (shelf_.should_seal()) {
    seal();
  }
}

void Journals::seal() {
  if (own_pages_.empty()) {
    return;
  }
  std::vector<schema::Span> pages;
  for (const Interval page : std::exchange(own_pages_, {})) {
    pages.emplace_back(page.begin.count(), page.end.count());
  }
  const Bytes blueprint = saved(own_);
  flatbuffers::FlatBufferBuilder builder;
  const auto root = schema::CreateJournalDirect(
      builder, run_name_.c_str(), Timeline::width_for(duration_).count(), &pages, &blueprint);
  shelf_.seal(run_name_, finish_flatbuffer(builder, root, schema::JournalIdentifier()));
}

}  // namespace tps
