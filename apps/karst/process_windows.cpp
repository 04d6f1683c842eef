#include <fcntl.h>
#include <io.h>

#include <bit>
#include <cstdio>
#include <iostream>
#include <mutex>

#include "core/src/os/windows_calls.hpp"
#include "process.hpp"

// It needs <windows.h> first.
#include <shellapi.h>

namespace karst::cli {
namespace {

/// The length without a last character that still lacks some of its bytes.
std::size_t whole_characters(std::string_view text) {
    for (std::size_t back = 1; back <= 3 && back <= text.size(); ++back) {
        const auto byte = static_cast<unsigned char>(text[text.size() - back]);
        const bool continues_a_character = (byte & 0xc0U) == 0x80;
        if (!continues_a_character) {
            const auto length = static_cast<std::size_t>(std::countl_one(byte));
            return length > back ? text.size() - back : text.size();
        }
    }
    return text.size();
}

/// Writes UTF-8 to a console as UTF-16. Its code page, which outlasts the program, is left alone.
class ConsoleText final : public std::streambuf {
public:
    explicit ConsoleText(HANDLE console) : console_(console) {}

private:
    int_type overflow(int_type code) override {
        if (traits_type::eq_int_type(code, traits_type::eof())) {
            return traits_type::not_eof(code);
        }
        const char byte = traits_type::to_char_type(code);
        return xsputn(&byte, 1) == 1 ? code : traits_type::eof();
    }

    std::streamsize xsputn(const char* bytes, std::streamsize count) override {
        const std::lock_guard lock(mutex_);
        waiting_.append(bytes, static_cast<std::size_t>(count));
        const std::size_t whole = whole_characters(waiting_);
        const std::wstring units = os::to_utf16({waiting_.data(), whole});
        waiting_.erase(0, whole);
        for (std::wstring_view rest = units; !rest.empty();) {
            DWORD done = 0;
            if (WriteConsoleW(console_, rest.data(), static_cast<DWORD>(rest.size()), &done,
                              nullptr) == 0) {
                return 0;
            }
            rest.remove_prefix(done);
        }
        return count;
    }

    HANDLE console_;
    std::mutex mutex_;
    std::string waiting_;
};

void write_as_text_to_a_console(std::ostream& stream, DWORD standard_handle) {
    const HANDLE handle = GetStdHandle(standard_handle);
    if (DWORD mode = 0; GetConsoleMode(handle, &mode) != 0) {
        // Never destroyed, since the stream is flushed after all else has ended.
        stream.rdbuf(new ConsoleText(handle));
    }
}

}  // namespace

// main() gets its arguments in a legacy code page, with "?" for what that lacks.
std::vector<std::string> start_process(int /*argc*/, char** /*argv*/) {
    for (std::FILE* const stream : {stdin, stdout, stderr}) {
        _setmode(_fileno(stream), _O_BINARY);
    }
    write_as_text_to_a_console(std::cout, STD_OUTPUT_HANDLE);
    write_as_text_to_a_console(std::cerr, STD_ERROR_HANDLE);

    int count = 0;
    const std::unique_ptr<wchar_t*[], decltype(&LocalFree)> words(
        CommandLineToArgvW(GetCommandLineW(), &count), LocalFree);
    std::vector<std::string> arguments;
    for (int i = 1; i < count; ++i) {
        arguments.push_back(os::to_utf8(words[i]));
    }
    return arguments;
}

bool errors_go_to_a_terminal() {
    const HANDLE handle = GetStdHandle(STD_ERROR_HANDLE);
    DWORD mode = 0;
    return GetConsoleMode(handle, &mode) != 0 &&
           SetConsoleMode(handle, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

bool open_in_browser(const std::string& url) {
    // The address is ASCII. A result up to 32 is an error's code.
    const HINSTANCE result =
        ShellExecuteA(nullptr, "open", url.c_str(), nullptr, nullptr, SW_SHOWNORMAL);
    return reinterpret_cast<INT_PTR>(result) > 32;
}

}  // namespace karst::cli
