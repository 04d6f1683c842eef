// Godot's servers, and what they hold for the addon.
#pragma once

#include "integrations/godot/src/binding/variant.hpp"

namespace karst::godot {

/// Frees its RID when it ends. The server must outlive it.
class OwnedRid {
public:
    OwnedRid() = default;

    /// Calls the method of the server that makes the thing.
    template <class... Arguments>
    OwnedRid(const Variant& server, const Name& create, const Arguments&... arguments)
        : server_(&server), rid_(server.call(create, arguments...).template as<Rid>()) {}

    OwnedRid(OwnedRid&& other) noexcept
        : server_(other.server_), rid_(std::exchange(other.rid_, Rid::none)) {}

    OwnedRid& operator=(OwnedRid other) noexcept {
        std::swap(server_, other.server_);
        std::swap(rid_, other.rid_);
        return *this;
    }

    ~OwnedRid() {
        if (rid_ != Rid::none) {
            server_->call("free_rid"_name, rid_);
        }
    }

    [[nodiscard]] Rid get() const { return rid_; }
    explicit operator bool() const { return rid_ != Rid::none; }

    /// Calls a method of the server that takes this RID first.
    template <class... Arguments>
    void call(const Name& method, const Arguments&... arguments) const {
        server_->call(method, rid_, arguments...);
    }

private:
    const Variant* server_ = nullptr;
    Rid rid_ = Rid::none;
};

/// An object of one of Godot's own classes, which must be a RefCounted.
[[nodiscard]] inline Variant instantiate(const Name& class_name) {
    return Variant::singleton("ClassDB"_name).call("instantiate"_name, class_name);
}

}  // namespace karst::godot
