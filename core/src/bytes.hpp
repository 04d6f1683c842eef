// Numbers in binary files, which are all little-endian.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

namespace karst {

static_assert(std::endian::native == std::endian::little);

template <class T>
[[nodiscard]] std::string_view bytes_of(std::span<const T> items) {
    static_assert(std::is_trivially_copyable_v<T>);
    return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

template <class... Items>
void append_bytes(std::string& bytes, const Items&... items) {
    (bytes.append(bytes_of(std::span(&items, 1))), ...);
}

/// Reading past the end gives zeros, and is remembered. So a parser checks once, at the end, and
/// before it allocates by a length that it has read.
class ByteReader {
public:
    explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

    /// Empty if there are not that many.
    std::string_view take(std::size_t count) {
        overran_ = overran_ || count > rest_.size();
        const std::string_view taken = rest_.substr(0, overran_ ? 0 : count);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    template <class T>
    T read() {
        static_assert(std::is_trivially_copyable_v<T>);
        T item{};
        const std::string_view bytes = take(sizeof(T));
        std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(&item));
        return item;
    }

    [[nodiscard]] std::string_view rest() const { return rest_; }
    [[nodiscard]] bool overran() const { return overran_; }

    /// Whether exactly all of it was read.
    [[nodiscard]] bool finished() const { return !overran_ && rest_.empty(); }

private:
    std::string_view rest_;
    bool overran_ = false;
};

}  // namespace karst
