# `cpack`, in the build folder, makes the Debian package.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The tps project" CACHE STRING "The Debian package's Maintainer field")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "simulator of mobile ad hoc networks")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"tpsgen, tpsrun and tpsdiff simulate wireless and wired networks, serially or in
segments side by side, and reuse what earlier runs have computed. The package
also holds example scenarios, and the library for adding routing protocols.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS openmpi-bin)
# For building a protocol: what package/Libraries.cmake looks for.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "g++, cmake (>= 3.25), make, libzstd-dev, librocksdb-dev, libfmt-dev, libtomlplusplus-dev, \
libexpat1-dev, zlib1g-dev, libopenmpi-dev, libxxhash-dev")
include(CPack)
