#include "core/src/assert.hpp"

#include <cstdio>
#include <cstdlib>

namespace karst {

void assertion_failed(const char* condition, const char* file, int line) {
    std::fprintf(stderr, "%s:%d: this is a fault in Karst; please report it: %s is false\n", file,
                 line, condition);
    std::abort();
}

}  // namespace karst
