#include "integrations/c/src/callbacks.hpp"

#include "core/src/fail.hpp"
#include "core/src/thrown_error.hpp"

namespace karst::capi {

void throw_on_error(const Result<std::optional<std::string>>& answer) {
    if (!answer) {
        throw ThrownError(answer.error());
    }
}

HostContext::~HostContext() {
    if (is_taken_over && release != nullptr) {
        const HostCallback callback;
        release(pointer);
    }
}

void HostContexts::take_over() noexcept {
    for (const std::shared_ptr<HostContext>& context : contexts_) {
        context->is_taken_over = true;
    }
}

HostObject::~HostObject() {
    if (object != nullptr && discard != nullptr) {
        const HostCallback callback;
        discard(object, context);
    }
}

}  // namespace karst::capi

using Answer = decltype(karst_reply::answer);

void karst_reply_bytes(karst_reply* reply, const void* bytes, size_t size) {
    if (reply == nullptr) {
        return;
    }
    reply->answer = karst::without_exceptions([&]() -> Answer {
        if (bytes == nullptr && size > 0) {
            return karst::fail("the host replied with a null pointer to ", size, " bytes");
        }
        return size > 0 ? std::string(static_cast<const char*>(bytes), size) : std::string();
    });
}

void karst_reply_error(karst_reply* reply, karst_error_code code, const char* message) {
    if (reply == nullptr) {
        return;
    }
    reply->answer = karst::without_exceptions([&]() -> Answer {
        return karst::fail(static_cast<karst::ErrorCode>(code),
                           message != nullptr ? message : "the host gave no reason");
    });
}
