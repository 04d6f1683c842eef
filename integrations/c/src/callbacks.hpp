// Calling a host's functions, and looking after what they give.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "karst/core/result.hpp"
#include "karst/karst.h"

// NOLINTNEXTLINE(readability-identifier-naming): karst.h names it.
struct karst_reply {
    karst::Result<std::optional<std::string>> answer;
};

namespace karst::capi {

/// While it lives, this thread is in a function of the host's.
class HostCallback {
public:
    HostCallback() { ++depth; }
    ~HostCallback() { --depth; }
    HostCallback(const HostCallback&) = delete;
    HostCallback& operator=(const HostCallback&) = delete;

    [[nodiscard]] static bool is_running() { return depth > 0; }

private:
    static inline thread_local int depth = 0;
};

/// Calls `question(reply)`, and returns the host's bytes, nothing, or its error.
template <class Question>
[[nodiscard]] Result<std::optional<std::string>> ask(const Question& question) {
    karst_reply reply;
    const HostCallback callback;
    question(&reply);
    return std::move(reply.answer);
}

/// For the host's functions that Karst calls where an exception is the only way to fail.
void throw_on_error(const Result<std::optional<std::string>>& answer);

/// The context of one of the host's parts. All that use the part share it.
struct HostContext {
    ~HostContext();

    void* pointer = nullptr;
    void (*release)(void*) = nullptr;
    bool is_taken_over = false;
};

/// The contexts that one call is given. They stay the host's unless the call succeeds.
class HostContexts {
public:
    template <class Part>
    [[nodiscard]] std::shared_ptr<const HostContext> add(const Part& part) {
        const auto context = std::make_shared<HostContext>();
        context->pointer = part.context;
        context->release = part.release;
        return contexts_.emplace_back(context);
    }

    void take_over() noexcept;

private:
    std::vector<std::shared_ptr<HostContext>> contexts_;
};

/// What a host's `cook` or `allocate` made. It is discarded unless the host takes it.
struct HostObject {
    ~HostObject();

    [[nodiscard]] void* take() { return std::exchange(object, nullptr); }

    void* object = nullptr;
    void (*discard)(void* object, void* context) = nullptr;
    void* context = nullptr;
};

}  // namespace karst::capi
