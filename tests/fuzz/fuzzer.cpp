// libFuzzer's entry. KARST_FUZZ_TARGET names the parser; scripts/fuzz sets it.
#include <zlib.h>

#include <cstdint>
#include <cstdlib>

#include "fuzz/targets.hpp"

// NOLINTBEGIN(readability-identifier-naming): libFuzzer and zlib choose these names.

/// Takes the place of zlib's, or no changed byte would get past a save's checksums.
extern "C" uLong crc32_z(uLong /*crc*/, const Bytef* /*buf*/, z_size_t /*len*/) {
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const char* const name = std::getenv("KARST_FUZZ_TARGET");
    static const auto target = karst::test::fuzz_targets().at(name != nullptr ? name : "graph");
    target({reinterpret_cast<const char*>(data), size});
    return 0;
}

// NOLINTEND(readability-identifier-naming)
