#include "core/src/fail.hpp"

#include <exception>
#include <new>

#include "core/src/system_errors.hpp"
#include "core/src/thrown_error.hpp"

namespace karst {

std::string placed(std::string_view place, std::string_view message) {
    constexpr std::size_t longest = 900;
    constexpr std::size_t kept_at_start = 200;
    constexpr std::size_t kept_at_end = 500;
    std::string text = concat(place, ": ", message);
    if (text.size() > longest) {
        const std::size_t from = text.find(": ", kept_at_start);
        const std::size_t to = text.rfind(": ", text.size() - kept_at_end);
        if (to != std::string::npos && from < to) {
            text.replace(from, to - from, ": ...");
        }
    }
    return text;
}

Error current_exception_as_error() noexcept {
    try {
        try {
            throw;
        } catch (const std::bad_alloc&) {
            throw;
        } catch (const ThrownError& thrown) {
            return thrown.error();
        } catch (const std::system_error& exception) {
            return {concat("an exception was thrown: ", exception.what()),
                    code_of(exception.code())};
        } catch (const std::exception& exception) {
            return {concat("an exception was thrown: ", exception.what()), ErrorCode::other};
        } catch (...) {
            return {"an exception was thrown", ErrorCode::other};
        }
    } catch (...) {
        // A string holds this few letters without allocating.
        return {"out of memory", ErrorCode::out_of_memory};
    }
}

}  // namespace karst
