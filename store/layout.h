#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace tps {

// The names that a store gives to what it creates. It deletes nothing of any other name.

inline constexpr const char* kFormatMarkFile = "tps-format";
inline constexpr const char* kScratchFolder = "tps-scratch";
inline constexpr const char* kLabelFile = "tps-label";
inline constexpr const char* kManifestFile = "tps-manifest";

// In `pattern`, each # stands for a hexadecimal digit, and each * for one or more decimal digits.
bool has_shape(std::string_view name, std::string_view pattern);
bool is_family_name(std::string_view name);
bool is_entry_name(std::string_view name);
// Whether an entry, or one under construction, may hold such a file.
bool is_own_file(const std::filesystem::directory_entry& file);

// As much as can be listed: other processes may be removing the folder.
std::vector<std::filesystem::directory_entry> contents_of(const std::filesystem::path& folder);
// A link to a folder is none.
bool is_real_folder(const std::filesystem::directory_entry& item);
// Of the files directly in the folder.
std::uintmax_t bytes_in(const std::filesystem::path& folder);
// And then the folder itself, if that leaves it empty. Returns whether the folder is gone.
bool remove_own_files(const std::filesystem::path& folder);

}  // namespace tps
