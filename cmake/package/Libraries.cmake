# What tps is linked with, in this tree and in projects that use the installed library.
find_package(Threads REQUIRED)
find_package(zstd CONFIG REQUIRED)
find_package(RocksDB CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(tomlplusplus CONFIG REQUIRED)
find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)

find_library(XXHASH_LIBRARY xxhash REQUIRED)

set(TPS_LIBRARIES Threads::Threads zstd::libzstd_shared RocksDB::rocksdb-shared fmt::fmt
                  tomlplusplus::tomlplusplus EXPAT::EXPAT ZLIB::ZLIB MPI::MPI_CXX
                  ${XXHASH_LIBRARY})
