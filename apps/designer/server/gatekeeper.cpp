#include "designer/server/gatekeeper.hpp"

#include <random>

#include "core/src/text.hpp"

namespace karst::designer {
namespace {

constexpr int forbidden = 403;
constexpr int length_required = 411;
constexpr int too_large = 413;

/// It takes as long wherever they differ, so its time tells nothing of the secret.
bool is_secret(std::string_view given, std::string_view secret) {
    if (given.size() != secret.size()) {
        return false;
    }
    int difference = 0;
    for (std::size_t i = 0; i < secret.size(); ++i) {
        difference |= given[i] ^ secret[i];
    }
    return difference == 0;
}

/// Empty unless it is there just once.
std::string header_of(const RequestHead& request, const std::string& name) {
    return request.headers.count(name) == 1 ? request.headers.find(name)->second : "";
}

std::optional<Refusal> check_size(const RequestHead& request) {
    // The size of a body that comes in chunks or compressed is not known until it has been read.
    const bool is_plain = !request.headers.contains("transfer-encoding") &&
                          !request.headers.contains("content-encoding");
    if (is_plain && request.method == "GET" && !request.headers.contains("content-length")) {
        return std::nullopt;
    }
    const std::string length = header_of(request, "content-length");
    if (!is_plain || length.empty() ||
        length.find_first_not_of("0123456789") != std::string::npos) {
        return Refusal{length_required, "send the body as it is, with a Content-Length"};
    }
    if (!(parse_number(length).value_or(-1) >= 0 &&
          *parse_number(length) <= Gatekeeper::largest_body)) {
        return Refusal{too_large,
                       concat("a request may have ", Gatekeeper::largest_body >> 20,
                              " MiB; put a larger file into the world's folder yourself")};
    }
    return std::nullopt;
}

}  // namespace

Gatekeeper::Gatekeeper(int port) : port_(port) {
    constexpr std::string_view digits = "0123456789abcdef";
    constexpr int bits = 128;
    std::random_device source;
    for (int i = 0; i < bits / 4; ++i) {
        token_ += digits[source() % digits.size()];
    }
}

std::string Gatekeeper::url() const {
    return concat("http://127.0.0.1:", port_, "/?token=", token_);
}

std::optional<Refusal> Gatekeeper::check(const RequestHead& request) const {
    // A browser leaves out the usual port.
    const std::string port = port_ == 80 ? "" : concat(':', port_);
    const std::string host = header_of(request, "host");
    if (host != "127.0.0.1" + port && host != "localhost" + port) {
        return Refusal{
            forbidden,
            "this is not the designer's address; open the one that karst design printed"};
    }
    if (request.headers.contains("origin") && header_of(request, "origin") != "http://" + host) {
        return Refusal{forbidden, "only the designer's own page may ask; open that"};
    }
    if (!is_secret(request.token, token_)) {
        return Refusal{
            forbidden,
            "the token is missing or wrong; open the whole address that karst design printed"};
    }
    return check_size(request);
}

}  // namespace karst::designer
