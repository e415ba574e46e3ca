tps_layer(store
  PUBLIC fmt::fmt
  PRIVATE RocksDB::rocksdb-shared zstd::libzstd_shared ${XXHASH_LIBRARY})
