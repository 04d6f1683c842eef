// A cpp-httplib server that reads only so much of a request's head.
#pragma once

#include <httplib.h>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <string>

namespace karst::designer {

// It depends on the internals of one version, which CMake looks for.
#ifdef KARST_HTTPLIB_0_11

/// Passes a connection through, and fails once it has given a number of bytes.
class LimitedStream final : public httplib::Stream {
public:
    LimitedStream(httplib::Stream& stream, std::size_t limit) : stream_(stream), left_(limit) {}

    void lift_limit() { left_ = std::numeric_limits<std::size_t>::max(); }
    [[nodiscard]] bool is_spent() const { return left_ == 0; }

    ssize_t read(char* bytes, std::size_t size) override {
        if (is_spent()) {
            return -1;
        }
        const ssize_t count = stream_.read(bytes, std::min(size, left_));
        left_ -= count > 0 ? static_cast<std::size_t>(count) : 0;
        return count;
    }

    ssize_t write(const char* bytes, std::size_t size) override {
        return stream_.write(bytes, size);
    }
    [[nodiscard]] bool is_readable() const override { return stream_.is_readable(); }
    [[nodiscard]] bool is_writable() const override { return stream_.is_writable(); }
    [[nodiscard]] socket_t socket() const override { return stream_.socket(); }
    void get_remote_ip_and_port(std::string& ip, int& port) const override {
        stream_.get_remote_ip_and_port(ip, port);
    }
    void get_local_ip_and_port(std::string& ip, int& port) const override {
        stream_.get_local_ip_and_port(ip, port);
    }

private:
    httplib::Stream& stream_;
    std::size_t left_;
};

/// cpp-httplib limits a body, but keeps a line or a list of headers of any length in memory before
/// the token can be checked. This server drops the connection instead.
class LimitedServer final : public httplib::Server {
private:
    static constexpr std::size_t largest_head = std::size_t{64} * 1024;

    bool process_and_close_socket(socket_t socket) override {
        bool is_open = true;
        while (is_open && svr_sock_ != INVALID_SOCKET && has_request_soon(socket)) {
            is_open = httplib::detail::process_client_socket(
                socket, read_timeout_sec_, 0, write_timeout_sec_, 0,
                [this](httplib::Stream& stream) { return answer(stream); });
        }
        return httplib::detail::close_socket(socket) == 0;
    }

    [[nodiscard]] bool has_request_soon(socket_t socket) const {
        return httplib::detail::process_client_socket(
            socket, keep_alive_timeout_sec_, 0, 0, 0,
            [](const httplib::Stream& stream) { return stream.is_readable(); });
    }

    /// Returns whether the connection may carry another request.
    bool answer(httplib::Stream& stream) {
        LimitedStream limited(stream, largest_head);
        bool is_closed = false;
        const auto after_head = [&](httplib::Request& /*request*/) { limited.lift_limit(); };
        const bool is_answered = process_request(limited, false, is_closed, after_head);
        return is_answered && !is_closed && !limited.is_spent();
    }
};

#else

using LimitedServer = httplib::Server;

#endif

}  // namespace karst::designer
