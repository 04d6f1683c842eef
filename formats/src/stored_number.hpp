// One number of an array in a file, such as a TIFF's samples or a glTF's components.
#pragma once

#include <cstring>

namespace karst::formats {

/// `bytes` need not be aligned.
template <class T>
[[nodiscard]] double stored_number(const void* bytes) {
    T number{};
    std::memcpy(&number, bytes, sizeof(T));
    return static_cast<double>(number);
}

}  // namespace karst::formats
