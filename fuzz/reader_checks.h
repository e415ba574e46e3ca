#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace tps::fuzz {

// "any" tells the format from the content; the others force one.
inline constexpr std::array<std::string_view, 8> kReaders{
    "any", "ns2", "bonnmotion", "fcd", "one", "csv", "ns2_traffic", "csv_traffic"};

// Whatever a file holds, a reader must make something that can be simulated of it, or refuse it
// with its name and a line. Returns what is wrong instead. `variation` picks the reader's options.
std::optional<std::string> fault_in_reading(std::string_view reader,
                                            const std::filesystem::path& file,
                                            std::size_t variation);

}  // namespace tps::fuzz
