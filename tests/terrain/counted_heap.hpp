// An operator new that counts, and fails when it is told to.
#pragma once

#include <cstddef>

namespace karst::test {

/// After `successes` more allocations, on any thread, `failures` in a row throw std::bad_alloc.
void fail_allocations(long successes, long failures);

/// Ends that, and returns whether any allocation failed.
bool stop_failing_allocations();

/// Those that have not been freed.
[[nodiscard]] long living_allocations();

/// While it lives, this thread's allocations all succeed, and bring no failure nearer.
class TestsOwnWork {
public:
    TestsOwnWork();
    ~TestsOwnWork();

    TestsOwnWork(const TestsOwnWork&) = delete;
    TestsOwnWork& operator=(const TestsOwnWork&) = delete;
};

}  // namespace karst::test
