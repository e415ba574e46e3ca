#include "tps/output/upkeep_report.h"

#include <fmt/chrono.h>

#include <array>

#include "tps/output/json_values.h"
#include "tps/output/text_format.h"

namespace tps {
namespace {

using Health = EntryReport::Health;

struct Amount {
  std::size_t entries = 0;
  std::uintmax_t bytes = 0;

  std::string text() const {
    return fmt::format("{} {}, {}", entries, entries == 1 ? "entry" : "entries",
                       format_bytes(static_cast<double>(bytes)));
  }
};

Amount amount_of(const UpkeepReport& report, bool removed) {
  Amount amount;
  for (const EntryReport& entry : report.entries) {
    if (entry.removed == removed) {
      amount = {amount.entries + 1, amount.bytes + entry.bytes};
    }
  }
  return amount;
}

const char* name_of(Health health) {
  constexpr std::array kNames{"sound", "damaged", "unreadable"};
  return kNames.at(static_cast<std::size_t>(health));
}

std::string purpose_of(const EntryReport& entry) {
  if (!entry.provenance) {
    return "unknown";
  }
  const auto& [made_for, model] = *entry.provenance;
  return model == kModelVersion ? made_for : fmt::format("{} (model {})", made_for, model);
}

// All entries, or those that a prune removes.
std::string table_of(const UpkeepReport& report) {
  TextTable table("lrll");
  table.add({"What", "Size", "Last use", "For"});
  bool has_rows = false;
  for (const EntryReport& entry : report.entries) {
    if (entry.removed || !(report.request.prunes || report.request.verifies)) {
      const std::time_t used = std::chrono::system_clock::to_time_t(entry.last_use);
      table.add({entry.key.stage, format_bytes(static_cast<double>(entry.bytes)),
                 fmt::format("{:%Y-%m-%d %H:%M}", fmt::localtime(used)), purpose_of(entry)});
      has_rows = true;
    }
  }
  return has_rows ? table.text() + "\n" : "";
}

std::string troubles_of(const UpkeepReport& report) {
  std::string text = report.mark_is_damaged ? "The format mark is damaged or missing.\n" : "";
  for (const EntryReport& entry : report.entries) {
    const std::string name = entry.key.path();
    if (entry.health != Health::sound) {
      text += fmt::format("{} is {}: {}\n", name, name_of(entry.health), entry.fault);
    }
    if (!entry.kept_because.empty()) {
      text += fmt::format("{} was not removed: {}\n", name, entry.kept_because);
    }
  }
  return text;
}

}  // namespace

std::string upkeep_summary(const UpkeepReport& report) {
  const UpkeepRequest& request = report.request;
  const std::string leftovers =
      fmt::format("{} of killed jobs, {}", counted(report.leftovers.count, "leftover"),
                  format_bytes(static_cast<double>(report.leftovers.bytes)));
  std::string text = table_of(report) + troubles_of(report);
  if (request.prunes) {
    text += fmt::format("{} {}, and {}.\n", request.dry_run ? "Would remove" : "Removed",
                        amount_of(report, true).text(), leftovers);
  }
  text += fmt::format("{} {} {}.\n", report.folder.string(),
                      request.dry_run ? "would hold" : "holds", amount_of(report, false).text());
  if (!request.prunes && report.leftovers.count > 0) {
    text += fmt::format("--prune would clear {}.\n", leftovers);
  }
  if (request.verifies && !request.prunes) {
    text += report.failed() ? "--verify --prune removes what is damaged, and runs rebuild it.\n"
                            : "All is sound.\n";
  }
  return text;
}

std::string upkeep_json(const UpkeepReport& report) {
  Json entries = Json::array();
  for (const EntryReport& entry : report.entries) {
    const std::time_t used = std::chrono::system_clock::to_time_t(entry.last_use);
    Json& json = entries.emplace_back();
    json["key"] = entry.key.path().string();
    json["stage"] = entry.key.stage;
    json["for"] = entry.provenance ? Json(entry.provenance->made_for) : Json();
    json["model"] = entry.provenance ? Json(entry.provenance->model) : Json();
    json["bytes"] = entry.bytes;
    json["last_use"] = fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(used));
    json["removed"] = entry.removed;
    if (entry.health != Health::sound) {
      json[name_of(entry.health)] = entry.fault;
    }
    if (!entry.kept_because.empty()) {
      json["kept_because"] = entry.kept_because;
    }
  }
  Json json;
  json["ok"] = !report.failed();
  json["bytes"] = amount_of(report, false).bytes;
  json["bytes_removed"] = amount_of(report, true).bytes;
  json["leftovers"]["count"] = report.leftovers.count;
  json["leftovers"]["bytes"] = report.leftovers.bytes;
  json["format_mark_damaged"] = report.mark_is_damaged;
  json["entries"] = std::move(entries);
  json["tps"] = version_json();
  return text_of(json);
}

}  // namespace tps
