#include "tps/store/entry.h"

#include <fmt/core.h>
#include <rocksdb/db.h>
#include <rocksdb/env.h>
#include <rocksdb/file_system.h>
#include <rocksdb/table.h>

#include <algorithm>

#include "tps/store/label.h"
#include "tps/store/layout.h"
#include "tps/store/staging.h"
#include "tps/store/workspace.h"

namespace tps {
namespace {

namespace fs = std::filesystem;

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
  options.db_host_id.clear();
  options.max_open_files = -1;  // all from the start, so that a prune takes nothing from a reader
  options.compression = rocksdb::kNoCompression;
  options.info_log = std::make_shared<SilentLogger>();
  options.max_file_opening_threads = 1;
  options.disable_auto_compactions = true;
  options.write_buffer_size = std::size_t{32} << 20;
  options.stats_dump_period_sec = 0;
  options.stats_persist_period_sec = 0;
  return options;
}

// RocksDB puts the system's reason last, after the name of a file that the user never sees.
void check_write(const rocksdb::Status& status) {
  if (!status.ok()) {
    const std::string text = status.ToString();
    throw StoreError(status.IsIOError() ? text.substr(text.rfind(": ") + 2) : text);
  }
}

void check_read(const rocksdb::Status& status, std::string_view what) {
  if (status.IsIOError()) {
    throw UnreadableData(fmt::format("{}: {}", what, status.ToString()));
  }
  if (!status.ok()) {
    throw DamagedData(fmt::format("{}: {}", what, status.ToString()));
  }
}

template <class Action>
void with_store_errors(const Action& action) {
  try {
    action();
  } catch (const std::system_error& error) {
    throw StoreError(error.code().message());
  } catch (const DamagedData& damage) {
    throw StoreError(damage.what());
  }
}

// Clusters have quotas on the number of files.
void remove_what_only_writers_need(const fs::path& folder) {
  for (const fs::directory_entry& file : contents_of(folder)) {
    const std::string name = file.path().filename();
    if (name == "LOCK" || name == "IDENTITY" || name.starts_with("OPTIONS-") ||
        name.ends_with(".log") || name.ends_with(".dbtmp")) {
      fs::remove(file);
    }
  }
}

// The result of the run may have to go onto the same disk.
void require_room_to_spare(const fs::path& folder) {
  constexpr std::uintmax_t kSpare = std::uintmax_t{64} << 20;
  std::error_code unknown;
  const fs::space_info space = fs::space(folder, unknown);
  if (!unknown && space.available < std::min(kSpare, space.capacity / 20)) {
    throw StoreError("the disk is nearly full");
  }
}

void publish(const fs::path& built, const fs::path& destination) {
  constexpr int kMostTries = 10;  // a prune removes a family's folder when it has emptied it
  std::error_code error;
  for (int tries = 0; tries < kMostTries; ++tries) {
    fs::create_directories(destination.parent_path(), error);
    if (!error) {
      fs::rename(built, destination, error);
      if (!error || error == std::errc::directory_not_empty || error == std::errc::file_exists) {
        return;
      }
    }
    if (error != std::errc::no_such_file_or_directory && error != std::errc::file_exists) {
      break;
    }
  }
  throw StoreError(error.message());
}

}  // namespace

Entry::Entry(const fs::path& store, const EntryKey& key) {
  const Label label = Label::read(store, key);
  label.check_files(Label::Extent::ends);
  size_on_disk_ = bytes_in(label.folder);
  rocksdb::DB* opened = nullptr;
  const auto status = rocksdb::DB::OpenForReadOnly(database_options(), label.folder, &opened);
  database_.reset(opened);
  check_read(status, "its database");
}

Entry::~Entry() = default;

Packed Entry::get(const std::string& name) const {
  rocksdb::PinnableSlice value;
  check_read(database_->Get({}, database_->DefaultColumnFamily(), name, &value), "value " + name);
  return {Bytes(value.data(), value.data() + value.size())};
}

EntryBuilder::EntryBuilder(fs::path store, EntryKey key, Provenance provenance)
    : store_(std::move(store)), key_(std::move(key)), provenance_(std::move(provenance)) {
  with_store_errors([&] { workspace_ = std::make_unique<Workspace>(store_); });
  require_room_to_spare(store_);
  rocksdb::Options options = database_options();
  options.create_if_missing = true;
  options.avoid_flush_during_shutdown = true;
  rocksdb::DB* opened = nullptr;
  const auto status = rocksdb::DB::Open(options, workspace_->path(), &opened);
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
  with_store_errors([&] {
    write_file(workspace_->path() / kManifestFile,
               {reinterpret_cast<const char*>(manifest.frame.data()), manifest.frame.size()});
  });
}

void EntryBuilder::seal() {
  check_write(database_->Flush({}));
  check_write(database_->Close());
  database_.reset();
  with_store_errors([&] {
    remove_what_only_writers_need(workspace_->path());
    Label::write(workspace_->path(), key_, provenance_);
  });
  require_room_to_spare(store_);
  publish(workspace_->path(), store_ / key_.path());
}

}  // namespace tps
