// The tests in pins_test.cpp, for the files that give them subjects.
#pragma once

#include <gtest/gtest.h>

#include "pins/hashes.hpp"

namespace karst::test {

struct Subject {
    const char* name;
    Hashes (*hash)();  ///< Computes them afresh, on the calling thread alone.
    std::size_t pin_count;
};

inline void PrintTo(const Subject& subject, std::ostream* out) {
    *out << subject.name;
}

class Pins : public testing::TestWithParam<Subject> {};

}  // namespace karst::test
