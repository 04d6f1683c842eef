// Who may talk to the server.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>

namespace karst::designer {

/// What is known of a request before its body is read.
struct RequestHead {
    std::string method;
    std::string token;
    std::multimap<std::string, std::string> headers;  ///< By their names in lower case.
};

struct Refusal {
    int status = 0;
    std::string reason;
};

/// Listening on loopback keeps other machines out, but not other users of this one, nor the web
/// pages that are open in its browser. The token stops both. Host and Origin are checked as well,
/// so that a page that learns the token still cannot use it, not even under a name of its own that
/// resolves to loopback.
class Gatekeeper {
public:
    /// Room for a heightmap that is dropped on the page.
    static constexpr std::size_t largest_body = std::size_t{64} << 20;

    /// Makes up a token.
    explicit Gatekeeper(int port);

    [[nodiscard]] const std::string& token() const { return token_; }
    [[nodiscard]] std::string url() const;

    [[nodiscard]] std::optional<Refusal> check(const RequestHead& request) const;

private:
    int port_;
    std::string token_;
};

}  // namespace karst::designer
