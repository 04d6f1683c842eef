// HTTP for a Workspace. The only source file that includes cpp-httplib.
#include <httplib.h>

#include <atomic>
#include <csignal>
#include <iostream>
#include <utility>

#include "core/src/fail.hpp"
#include "designer/server/embedded_files.hpp"
#include "designer/server/gatekeeper.hpp"
#include "designer/server/limited_server.hpp"
#include "designer/server/workspace.hpp"

namespace karst::designer {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr const char* loopback = "127.0.0.1";

/// Even if a name or a comment were ever taken for markup, it could run nothing and send nothing.
constexpr const char* content_policy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

std::atomic<int> interruptions = 0;

void count_interruption(int /*signal*/) {
    ++interruptions;
    std::signal(SIGINT, count_interruption);  // Windows forgets a handler once it has run.
}

/// cpp-httplib would compress a plain body, which on loopback only takes time.
void send(httplib::Response& response, std::string body, const char* type) {
    const auto bytes = std::make_shared<const std::string>(std::move(body));
    response.set_content_provider(
        bytes->size(), type,
        [bytes](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
            return offset <= bytes->size() && length <= bytes->size() - offset &&
                   sink.write(bytes->data() + offset, length);
        });
}

void refuse(httplib::Response& response, const Refusal& refusal) {
    response.status = refusal.status;
    send(response, refusal.reason, "text/plain; charset=utf-8");
}

void send_answer(httplib::Response& response, Result<std::string> answer) {
    if (answer) {
        send(response, std::move(*answer), "application/octet-stream");
    } else {
        refuse(response, {400, answer.error().message});
    }
}

/// By default cpp-httplib lets another program listen on the same port.
void keep_port_to_ourselves(socket_t socket) {
    const int yes = 1;
#ifdef _WIN32
    constexpr int option = SO_EXCLUSIVEADDRUSE;
#else
    constexpr int option = SO_REUSEADDR;  // Only so that it can start again at once.
#endif
    setsockopt(socket, SOL_SOCKET, option, reinterpret_cast<const char*>(&yes), sizeof yes);
}

class HttpServer {
public:
    explicit HttpServer(Workspace& workspace) : workspace_(workspace) {
        // Each of a browser's connections holds a thread while it is open.
        constexpr std::size_t thread_count = 24;
        server_.new_task_queue = [] { return new httplib::ThreadPool(thread_count); };
        server_.set_socket_options(keep_port_to_ourselves);
        server_.set_tcp_nodelay(true);
        server_.set_keep_alive_timeout(1);
        server_.set_keep_alive_max_count(1000);
        server_.set_payload_max_length(Gatekeeper::largest_body);
        server_.set_default_headers({{"Content-Security-Policy", content_policy},
                                     {"X-Content-Type-Options", "nosniff"},
                                     {"Referrer-Policy", "same-origin"},
                                     {"Cache-Control", "no-store"}});
        server_.set_pre_routing_handler(
            [this](const httplib::Request& request, httplib::Response& response) {
                return admits(request, response) ? httplib::Server::HandlerResponse::Unhandled
                                                 : httplib::Server::HandlerResponse::Handled;
            });
        add_page_file("/", "index.html", "text/html; charset=utf-8");
        add_page_file("/page.js", "page.js", "text/javascript; charset=utf-8");
        add_page_file("/page.css", "page.css", "text/css; charset=utf-8");
        add_page_file("/licenses.txt", "licenses.txt", "text/plain; charset=utf-8");
        add_calls();
    }

    ~HttpServer() {
        if (thread_.joinable()) {
            server_.stop();
            thread_.join();
        }
    }

    /// Returns the page's address.
    Result<std::string> start(int wanted_port) {
        int port = wanted_port;
        if (port == 0) {
            port = server_.bind_to_any_port(loopback);
        } else if (!server_.bind_to_port(loopback, port)) {
            port = -1;
        }
        if (port <= 0) {
            return fail(ErrorCode::other, "cannot listen on port ", wanted_port, " of ", loopback,
                        "; choose another with --port, or leave that out");
        }
        gatekeeper_.emplace(port);
        thread_ = std::thread([this] {
            server_.listen_after_bind();
            has_ended_ = true;
        });
        // Until it runs, stop() would do nothing.
        while (!server_.is_running() && !has_ended_) {
            std::this_thread::sleep_for(1ms);
        }
        return gatekeeper_->url();
    }

    [[nodiscard]] bool has_ended() const { return has_ended_; }
    [[nodiscard]] Clock::duration time_unused() const { return Clock::now() - last_use_.load(); }

private:
    bool admits(const httplib::Request& request, httplib::Response& response) {
        RequestHead head{request.method, request.get_param_value("token")};
        for (const auto& [name, value] : request.headers) {
            head.headers.emplace(lower_case(name), value);
        }
        if (const std::optional<Refusal> refusal = gatekeeper_->check(head)) {
            refuse(response, *refusal);
            return false;
        }
        last_use_ = Clock::now();
        return true;
    }

    void add_page_file(const char* path, const char* name, const char* type) {
        server_.Get(path, [this, name, type](const httplib::Request& /*request*/,
                                             httplib::Response& response) {
            constexpr std::string_view mark = "{{token}}";
            std::string text = embedded_file(name).value_or("");
            for (std::size_t at = text.find(mark); at != std::string::npos;
                 at = text.find(mark, at)) {
                text.replace(at, mark.size(), gatekeeper_->token());
            }
            send(response, std::move(text), type);
        });
    }

    void add_calls() {
        server_.Post(
            "/api/addFile", [this](const httplib::Request& request, httplib::Response& response) {
                send_answer(response,
                            workspace_.add_file(request.get_param_value("graph"),
                                                request.get_param_value("name"), request.body));
            });
        server_.Post(R"(/api/(\w{1,32}))", [this](const httplib::Request& request,
                                                  httplib::Response& response) {
            send_answer(response, graph::parse_json(request.body).and_then([&](const Json& json) {
                return workspace_.answer(request.matches[1], json);
            }));
        });
    }

    Workspace& workspace_;
    LimitedServer server_;
    std::optional<Gatekeeper> gatekeeper_;
    std::atomic<Clock::time_point> last_use_ = Clock::now();
    std::atomic<bool> has_ended_ = false;
    std::thread thread_;
};

}  // namespace

Result<> run(const Launch& launch) {
    if (!launch.on_listening) {
        return fail("nobody would learn the page's address; give the launch an on_listening");
    }
    interruptions = 0;
    Workspace workspace(launch);
    KARST_TRY(workspace.open());
    HttpServer server(workspace);
    KARST_ASSIGN(const std::string url, server.start(launch.port));
    std::signal(SIGINT, count_interruption);
    launch.on_listening(url, workspace.path());

    bool has_warned = false;
    while (!server.has_ended()) {
        std::this_thread::sleep_for(50ms);
        const bool is_unused = launch.ends_when_unused && server.time_unused() > 10min;
        if (interruptions == 0 && !is_unused) {
            continue;
        }
        if (interruptions > 1 || !workspace.has_unsaved_edits()) {
            return {};
        }
        if (interruptions == 1 && !std::exchange(has_warned, true)) {
            std::cerr << "karst: some edits are not saved; save them in the page, or press Ctrl+C "
                         "again to drop them\n";
        }
    }
    return fail(ErrorCode::other, "the system has closed the designer's port; start it again");
}

}  // namespace karst::designer
