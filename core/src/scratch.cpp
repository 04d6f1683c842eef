#include "core/src/scratch.hpp"

#include <new>
#include <utility>

#include "core/src/os/per_thread.hpp"
#include "karst/core/thread_memory.hpp"

namespace karst {
namespace {

/// A plain pointer, so that a worker thread which only runs tasks has nothing to destroy at its
/// end.
thread_local ScratchPool* pool_in_use = nullptr;

}  // namespace

ScratchPool::Use::Use(ScratchPool& pool) : outer_(std::exchange(pool_in_use, &pool)) {}

ScratchPool::Use::~Use() {
    pool_in_use = outer_;
}

ScratchPool& ScratchPool::current() {
    ScratchPool* const pool = pool_in_use != nullptr ? pool_in_use : os::per_thread<ScratchPool>();
    if (pool == nullptr) {
        throw std::bad_alloc();
    }
    return *pool;
}

ScratchPool::Spare* ScratchPool::find(const void* type) const {
    for (const std::unique_ptr<Spare>& spare : spares_) {
        if (spare->type == type && !spare->is_lent) {
            return spare.get();
        }
    }
    return nullptr;
}

ScratchPool::Spare* ScratchPool::add(std::unique_ptr<Spare> spare) {
    return spares_.emplace_back(std::move(spare)).get();
}

void ScratchPool::release() {
    std::erase_if(spares_, [](const std::unique_ptr<Spare>& spare) { return !spare->is_lent; });
    spares_.shrink_to_fit();
}

void release_thread_memory() {
    if (auto* const pool = os::per_thread<ScratchPool>()) {
        pool->release();
    }
}

}  // namespace karst
