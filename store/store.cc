#include "tps/store/store.h"

#include <fmt/core.h>
#include <rocksdb/db.h>
#include <rocksdb/env.h>
#include <rocksdb/table.h>

#include <rocksdb/file_system.h>
#include <algorithm>
#include <fstream>
#include <sstream>

namespace tps {
namespace {

namespace fs = std::filesystem;

constexpr const char* kFormatMark = "tps-format";
constexpr const char* kManifest = "tps-manifest";
constexpr const char* kScratch = "tps-scratch";

class SilentLogger : public rocksdb::Logger {
 public:
  SilentLogger() : Logger(rocksdb::InfoLogLevel::NUM_INFO_LOG_LEVELS) {}
  using Logger::Logv;
  void Logv(const char* /*format*/, va_list /*arguments*/) override {}
};

// An entry that a power cut has torn fails its checksums and is built again, so waiting for the
// disk would buy nothing. It would take most of the time that a small entry costs.
class UnsyncedFiles : public rocksdb::FileSystemWrapper {
 public:
  UnsyncedFiles() : FileSystemWrapper(rocksdb::FileSystem::Default()) {}

  const char* Name() const override { return "UnsyncedFiles"; }

  rocksdb::IOStatus NewWritableFile(const std::string& name, const rocksdb::FileOptions& options,
                                    std::unique_ptr<rocksdb::FSWritableFile>* file,
                                    rocksdb::IODebugContext* debug) override {
    rocksdb::IOStatus status = target()->NewWritableFile(name, options, file, debug);
    if (status.ok()) {
      *file = std::make_unique<File>(std::move(*file));
    }
    return status;
  }

  rocksdb::IOStatus NewDirectory(const std::string& /*name*/, const rocksdb::IOOptions& /*options*/,
                                 std::unique_ptr<rocksdb::FSDirectory>* folder,
                                 rocksdb::IODebugContext* /*debug*/) override {
    *folder = std::make_unique<Folder>();
    return {};
  }

 private:
  struct File : rocksdb::FSWritableFileOwnerWrapper {
    using FSWritableFileOwnerWrapper::FSWritableFileOwnerWrapper;
    rocksdb::IOStatus Sync(const rocksdb::IOOptions& /*options*/,
                           rocksdb::IODebugContext* /*debug*/) override {
      return {};
    }
    rocksdb::IOStatus Fsync(const rocksdb::IOOptions& /*options*/,
                            rocksdb::IODebugContext* /*debug*/) override {
      return {};
    }
  };
  struct Folder : rocksdb::FSDirectory {
    rocksdb::IOStatus Fsync(const rocksdb::IOOptions& /*options*/,
                            rocksdb::IODebugContext* /*debug*/) override {
      return {};
    }
    rocksdb::IOStatus Close(const rocksdb::IOOptions& /*options*/,
                            rocksdb::IODebugContext* /*debug*/) override {
      return {};
    }
  };
};

// Never destroyed, like RocksDB's own: its background threads may outlive main().
rocksdb::Env* environment() {
  static rocksdb::Env* const unsynced =
      rocksdb::NewCompositeEnv(std::make_shared<UnsyncedFiles>()).release();
  return unsynced;
}

// Values are large, already compressed and read once, and an entry should open quickly.
rocksdb::Options database_options() {
  rocksdb::BlockBasedTableOptions table;
  table.no_block_cache = true;
  rocksdb::Options options;
  options.table_factory.reset(rocksdb::NewBlockBasedTableFactory(table));
  options.env = environment();
  options.allow_fallocate = false;
  options.compression = rocksdb::kNoCompression;
  options.info_log = std::make_shared<SilentLogger>();
  options.max_file_opening_threads = 1;
  options.disable_auto_compactions = true;
  options.write_buffer_size = std::size_t{32} << 20;
  options.stats_dump_period_sec = 0;
  options.stats_persist_period_sec = 0;
  return options;
}

void check_write(const rocksdb::Status& status) {
  if (!status.ok()) {
    throw StoreError(status.ToString());
  }
}

}  // namespace

Entry::Entry(const fs::path& folder) : folder_(folder) {
  rocksdb::DB* opened = nullptr;
  const auto status = rocksdb::DB::OpenForReadOnly(database_options(), folder.string(), &opened);
  database_.reset(opened);
  if (!status.ok()) {
    throw DamagedData(status.ToString());
  }
}

Entry::~Entry() = default;

Packed Entry::get(const std::string& name) const {
  rocksdb::PinnableSlice value;
  const auto status = database_->Get({}, database_->DefaultColumnFamily(), name, &value);
  if (!status.ok()) {
    throw DamagedData(fmt::format("value {}: {}", name, status.ToString()));
  }
  return {Bytes(value.data(), value.data() + value.size())};
}

std::uintmax_t Entry::size_on_disk() const {
  std::uintmax_t total = 0;
  for (const auto& file : fs::directory_iterator(folder_)) {
    total += file.file_size();
  }
  return total;
}

EntryBuilder::EntryBuilder(const fs::path& scratch, fs::path destination)
    : staging_(scratch, "build-"), destination_(std::move(destination)) {
  rocksdb::Options options = database_options();
  options.create_if_missing = true;
  options.avoid_flush_during_shutdown = true;
  rocksdb::DB* opened = nullptr;
  const auto status = rocksdb::DB::Open(options, staging_.path().string(), &opened);
  database_.reset(opened);
  check_write(status);
}

EntryBuilder::~EntryBuilder() = default;

void EntryBuilder::put(const std::string& name, const Packed& value) {
  rocksdb::WriteOptions options;
  options.disableWAL = true;  // an unsealed entry is never recovered
  const rocksdb::Slice bytes(reinterpret_cast<const char*>(value.frame.data()), value.frame.size());
  check_write(database_->Put(options, name, bytes));
}

void EntryBuilder::put_manifest(const Packed& manifest) {
  try {
    write_file(staging_.path() / kManifest,
               {reinterpret_cast<const char*>(manifest.frame.data()), manifest.frame.size()});
  } catch (const std::system_error& error) {
    throw StoreError(error.code().message());
  }
}

void EntryBuilder::seal() {
  check_write(database_->Flush({}));
  check_write(database_->Close());
  database_.reset();
  std::error_code error;
  fs::create_directories(destination_.parent_path(), error);
  fs::rename(staging_.path(), destination_, error);
  if (error && error != std::errc::directory_not_empty && error != std::errc::file_exists) {
    throw StoreError(fmt::format("{}: {}", destination_.string(), error.message()));
  }
}

Store::Store(fs::path folder) : folder_(std::move(folder)) {
  int format = 0;
  if (std::ifstream(folder_ / kFormatMark) >> format && format > kFormat) {
    throw StoreError(fmt::format(
        "{} is a store of format {}, and this version reads up to format {}; upgrade tps or name "
        "another folder with --store",
        folder_.string(), format, kFormat));
  }
}

bool Store::contains(const EntryKey& key) const {
  std::error_code unreadable;
  return fs::exists(folder_of(key), unreadable);
}

std::shared_ptr<const Entry> Store::open(const EntryKey& key) const {
  return contains(key) ? std::make_shared<const Entry>(folder_of(key)) : nullptr;
}

std::vector<EntryKey> Store::members(const std::string& stage, const std::string& family) const {
  std::vector<std::pair<fs::file_time_type, std::string>> found;
  std::error_code unreadable;
  for (fs::directory_iterator next(folder_ / stage / family, unreadable);
       next != fs::directory_iterator(); next.increment(unreadable)) {
    std::error_code just_removed;
    found.emplace_back(next->last_write_time(just_removed), next->path().filename().string());
  }
  std::ranges::sort(found, std::greater());
  std::vector<EntryKey> keys;
  keys.reserve(found.size());
  for (auto& [written, name] : found) {
    keys.emplace_back(stage, family, std::move(name));
  }
  return keys;
}

std::optional<Packed> Store::manifest(const EntryKey& key) const {
  std::ifstream file(folder_of(key) / kManifest, std::ios::binary);
  if (!file && !contains(key)) {
    return std::nullopt;
  }
  std::ostringstream content;
  if (!(content << file.rdbuf())) {
    throw DamagedData("its manifest cannot be read");
  }
  return Packed{Bytes(content.view().begin(), content.view().end())};
}

std::unique_ptr<EntryBuilder> Store::build(const EntryKey& key) const {
  try {
    write_format_mark();
    return std::make_unique<EntryBuilder>(folder_ / kScratch, folder_of(key));
  } catch (const std::system_error& error) {
    throw StoreError(error.code().message());
  }
}

void Store::discard(const EntryKey& key) const {
  try {
    const StagingFolder bin(folder_ / kScratch, "discard-");
    fs::rename(folder_of(key), bin.path() / "entry");
  } catch (const fs::filesystem_error&) {
    // Another process was quicker, or the store is read-only.
  }
}

fs::path Store::folder_of(const EntryKey& key) const {
  return folder_ / key.stage / key.family / key.name;
}

void Store::write_format_mark() const {
  if (!fs::exists(folder_ / kFormatMark)) {
    const StagingFolder staging(folder_ / kScratch, "mark-");
    write_file(staging.path() / kFormatMark, fmt::format("{}\n", kFormat));
    fs::rename(staging.path() / kFormatMark, folder_ / kFormatMark);
  }
}

}  // namespace tps
