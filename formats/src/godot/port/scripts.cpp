#include "formats/src/godot/port/scripts.hpp"

#include <algorithm>

#include "core/src/text.hpp"
#include "formats/src/godot/port/voxel_classes.hpp"

namespace karst::formats::godot {
namespace {

bool is_in_identifier(char letter) {
    return letter == '_' || (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') ||
           (letter >= 'A' && letter <= 'Z') || static_cast<unsigned char>(letter) >= 0x80;
}

class ScriptScanner {
public:
    ScriptScanner(std::string_view code, bool is_csharp) : rest_(code), is_csharp_(is_csharp) {}

    ScriptScan scan() {
        while (!rest_.empty()) {
            if (rest_.starts_with(is_csharp_ ? "//" : "#")) {
                take(rest_.find('\n'));
            } else if (is_csharp_ && rest_.starts_with("/*")) {
                take(rest_.find("*/"));
            } else if (rest_[0] == '"' || rest_[0] == '\'') {
                take_quoted();
            } else if (!is_csharp_ && (rest_[0] == '$' || rest_[0] == '%')) {
                take_while([](char letter) { return is_in_identifier(letter) || letter == '/'; });
            } else if (is_in_identifier(rest_[0])) {
                take_identifier();
            } else {
                take(1);
            }
        }
        return std::move(scan_);
    }

private:
    std::string_view take(std::size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(taken.size());
        line_ += static_cast<int>(std::count(taken.begin(), taken.end(), '\n'));
        return taken;
    }

    /// The next character, and those after it that belong to it.
    std::string_view take_while(bool (*belongs)(char)) {
        return take(std::find_if_not(rest_.begin() + 1, rest_.end(), belongs) - rest_.begin());
    }

    void take_quoted() {
        const std::string_view mark = take(rest_.starts_with(std::string(3, rest_[0])) ? 3 : 1);
        std::size_t length = 0;
        while (length < rest_.size() && !rest_.substr(length).starts_with(mark)) {
            length += rest_[length] == '\\' ? 2 : 1;
        }
        const std::string_view text = take(length);
        take(mark.size());
        if (text.ends_with(".gd") || text.ends_with(".tscn") || text.ends_with(".tres")) {
            scan_.files.emplace_back(text);
        }
        follows_first_extends_ = false;
    }

    void take_identifier() {
        const std::string_view word = take_while(is_in_identifier);
        if (follows_first_extends_) {
            scan_.base = word;
        }
        // Any later one is that of an inner class.
        follows_first_extends_ = word == "extends" && !has_extends_;
        has_extends_ = has_extends_ || follows_first_extends_;
        if (counterpart_of(word)) {
            note_use(word);
        }
    }

    void note_use(std::string_view name) {
        const auto use = std::find_if(scan_.classes.begin(), scan_.classes.end(),
                                      [&](const ClassUse& known) { return known.name == name; });
        if (use == scan_.classes.end()) {
            scan_.classes.push_back({std::string(name), {line_}});
        } else if (use->lines.back() != line_) {
            use->lines.push_back(line_);
        }
    }

    std::string_view rest_;
    const bool is_csharp_;
    int line_ = 1;
    bool has_extends_ = false;
    bool follows_first_extends_ = false;
    ScriptScan scan_;
};

}  // namespace

ScriptScan scan_script(std::string_view code, bool is_csharp) {
    return ScriptScanner(code, is_csharp).scan();
}

std::string advice_for(const ClassUse& use) {
    const auto& [voxel_class, lines] = use;
    std::string advice = lines.size() == 1 ? "line " : "lines ";
    for (std::size_t i = 0; i < lines.size(); ++i) {
        advice += concat(i > 0 ? ", " : "", lines[i]);
    }
    const std::string_view counterpart = counterpart_of(voxel_class).value_or("");
    return counterpart.empty() ? concat(advice, ": Karst has no class for ", voxel_class,
                                        "; see docs/godot-porting.md")
                               : concat(advice, ": change ", voxel_class, " to ", counterpart);
}

}  // namespace karst::formats::godot
