// Working memory that a thread keeps from one call to the next.
#pragma once

#include <memory>
#include <vector>

namespace karst {

/// Lends the calling thread a T, in whatever state it was left. Leases may nest.
template <class T>
class Scratch {
public:
    Scratch() {
        if (spare().empty()) {
            spare().reserve(spare().capacity() + 1);  // So that giving it back cannot fail.
            object_ = std::make_unique<T>();
        } else {
            object_ = std::move(spare().back());
            spare().pop_back();
        }
    }
    ~Scratch() { spare().push_back(std::move(object_)); }

    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    T* operator->() const { return object_.get(); }
    T& operator*() const { return *object_; }

private:
    static std::vector<std::unique_ptr<T>>& spare() {
        thread_local std::vector<std::unique_ptr<T>> objects;
        return objects;
    }

    std::unique_ptr<T> object_;
};

}  // namespace karst
