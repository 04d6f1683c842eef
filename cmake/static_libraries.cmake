# Makes Karst link the archives that scripts/static-libraries has gathered:
#
#   cmake -DCMAKE_PROJECT_karst_INCLUDE=cmake/static_libraries.cmake -DKARST_ARCHIVES=FOLDER/lib
#
# The packages are found here, before any module looks for them, and only the files of their
# targets are replaced. So every source compiles as in an ordinary build, and ccache has it already.

# karst_use_archive(<target> <file pattern> [<target that it needs>...])
function(karst_use_archive target pattern)
    file(GLOB archive ${KARST_ARCHIVES}/${pattern})
    list(LENGTH archive count)
    if(NOT count EQUAL 1)
        message(FATAL_ERROR "${KARST_ARCHIVES} has ${count} files like ${pattern}, and not one; "
            "delete the folder above it, and run scripts/static-libraries again")
    endif()
    if(NOT TARGET ${target})
        add_library(${target} STATIC IMPORTED)
    endif()
    get_target_property(type ${target} TYPE)
    if(type STREQUAL "INTERFACE_LIBRARY")
        set_target_properties(${target} PROPERTIES INTERFACE_LINK_LIBRARIES ${archive})
    else()
        set_target_properties(${target} PROPERTIES IMPORTED_LOCATION_RELEASE ${archive})
        set_property(TARGET ${target} APPEND PROPERTY IMPORTED_CONFIGURATIONS RELEASE)
    endif()
    set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES ${ARGN})
endfunction()

foreach(package IN ITEMS hwy OpenEXR PkgConfig PNG SQLite3 TBB TIFF TinyGLTF ZLIB)
    find_package(${package} REQUIRED)
endforeach()
pkg_check_modules(karst_compression REQUIRED IMPORTED_TARGET liblz4 libzstd)

karst_use_archive(ZLIB::ZLIB libz.a)
karst_use_archive(karst_zstd libzstd.a)
karst_use_archive(karst_stb libstb.a)
karst_use_archive(PkgConfig::karst_compression liblz4.a karst_zstd)
karst_use_archive(SQLite::SQLite3 libsqlite3.a)
karst_use_archive(PNG::PNG libpng*.a)
karst_use_archive(TIFF::TIFF libtiff.a ZLIB::ZLIB karst_zstd)
karst_use_archive(hwy::hwy libhwy.a)
karst_use_archive(TBB::tbb libtbb.a)
karst_use_archive(TinyGLTF::TinyGLTF libtinygltf.a karst_stb)
karst_use_archive(Imath::Imath libImath-*.a)
karst_use_archive(OpenEXR::Iex libIex-*.a)
karst_use_archive(OpenEXR::IlmThread libIlmThread-*.a)
karst_use_archive(OpenEXR::OpenEXR libOpenEXR-*.a ZLIB::ZLIB)

set(CMAKE_SKIP_RPATH ON)
