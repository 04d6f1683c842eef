// Working memory that is kept from one call to the next.
#pragma once

#include <memory>
#include <vector>

namespace karst {

/// Objects of any type that are not in use. One thread at a time uses a pool.
class ScratchPool {
public:
    struct Spare {
        explicit Spare(const void* of_type) : type(of_type) {}
        virtual ~Spare() = default;

        const void* const type;  ///< An address that is the same for all objects of one type.
        bool is_lent = false;
    };

    /// While it lives, the calling thread borrows from `pool` and not from its own.
    class Use {
    public:
        explicit Use(ScratchPool& pool);
        ~Use();

        Use(const Use&) = delete;
        Use& operator=(const Use&) = delete;

    private:
        ScratchPool* outer_;
    };

    /// The one that the calling thread borrows from.
    [[nodiscard]] static ScratchPool& current();

    /// Null if the pool has no object of the type, or all are lent.
    [[nodiscard]] Spare* find(const void* type) const;
    Spare* add(std::unique_ptr<Spare> spare);

    /// Destroys the objects that are not lent.
    void release();

private:
    std::vector<std::unique_ptr<Spare>> spares_;
};

/// Lends the calling thread a T, in whatever state it was left. Leases may nest.
template <class T>
class Scratch {
public:
    Scratch() {
        ScratchPool& pool = ScratchPool::current();
        ScratchPool::Spare* const found = pool.find(&type);
        held_ = static_cast<Held*>(found != nullptr ? found : pool.add(std::make_unique<Held>()));
        held_->is_lent = true;
    }
    ~Scratch() { held_->is_lent = false; }

    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    T* operator->() const { return &held_->object; }
    T& operator*() const { return held_->object; }

private:
    /// Not const, so that no linker merges those of two types.
    static inline char type = 0;

    struct Held : ScratchPool::Spare {
        Held() : Spare(&Scratch::type), object() {}

        T object;
    };

    Held* held_;
};

}  // namespace karst
