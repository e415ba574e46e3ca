#include "tps/output/report/page.h"

#include <array>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>

namespace tps {

namespace embedded {

std::string_view page();
std::string_view style();
std::string_view library();
std::string_view script();

}  // namespace embedded

namespace {

// Without a "<", no text can end the element or open a comment.
std::string for_script_element(const Json& data) {
  std::string safe;
  for (const char letter : text_of(data, -1)) {
    letter == '<' ? safe.append("\\u003c") : safe.append(1, letter);
  }
  return safe;
}

}  // namespace

std::string page_of(const Heading& heading, Json data) {
  data.update(
      {{"kind", heading.kind},
       {"title", heading.title},
       {"subtitle", heading.subtitle},
       {"exact", heading.exact},
       {"footer", "Made by tps " TPS_VERSION ". Plots are drawn with D3, by Mike Bostock."}});
  const std::string json = for_script_element(data);
  const std::map<std::string_view, std::string_view> parts{{"{{style}}", embedded::style()},
                                                           {"{{data}}", json},
                                                           {"{{library}}", embedded::library()},
                                                           {"{{script}}", embedded::script()}};
  std::string page;
  std::string_view rest = embedded::page();
  for (std::size_t open = rest.find("{{"); open != std::string_view::npos; open = rest.find("{{")) {
    const std::size_t end = rest.find("}}", open) + 2;
    page.append(rest.substr(0, open)).append(parts.at(rest.substr(open, end - open)));
    rest.remove_prefix(end);
  }
  return page.append(rest);
}

Json tile(std::string_view label, const std::string& value, const std::string& note) {
  return {{"label", label}, {"value", value}, {"note", note}};
}

std::string_view kind_name(const Metric& metric) {
  constexpr std::array kNames{"count", "bytes", "share", "bit_rate", "seconds", "plain"};
  return kNames.at(static_cast<std::size_t>(metric.kind));
}

}  // namespace tps
