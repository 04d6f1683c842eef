#include "formats/src/edit_script.hpp"

#include "core/src/fail.hpp"

namespace karst::formats {

using graph::Json;

Result<> EditScript::run(std::istream& lines) {
    for (std::string text; std::getline(lines, text);) {
        const std::string_view line = trim(text);
        ++line_;
        if (line.empty() || line.starts_with('#') || line.starts_with("//")) {
            continue;
        }
        const Result<Json> json = graph::parse_json(text);
        if (!json) {
            // The parser sees one line, and calls it the first.
            const std::string_view message = json.error().message;
            return fail(json.error().code, "line ", line_,
                        message.starts_with("line 1") ? message.substr(6) : concat(": ", message));
        }
        is_committed_ = false;
        KARST_TRY(within(concat("line ", line_), run_line(*json)));
    }
    return is_committed_ ? Result<>() : commit();
}

Result<> EditScript::run_line(const Json& json) {
    std::vector<std::string_view> own_ops{"undo", "redo", "begin_group", "end_group", "commit"};
    std::string op;
    KARST_TRY(json.read("op", op));
    op = lower_case(op);
    if (std::find(own_ops.begin(), own_ops.end(), op) != own_ops.end()) {
        KARST_TRY(json.check_keys({"op"}));
        return run_bare(op);
    }
    if (op == "copy") {
        return copy(json);
    }
    if (op == "paste" && json.find("voxels") == nullptr) {
        return paste(json);
    }
    own_ops.emplace_back("copy");
    KARST_ASSIGN(const Edit edit, modifiers::read_edit(json, files_.sources(), std::move(own_ops)));
    KARST_TRY(terrain_.edit(edit));
    return {};
}

Result<> EditScript::run_bare(std::string_view op) {
    if (op == "commit") {
        return commit();
    }
    if (op == "end_group") {
        return terrain_.end_undo_group();
    }
    if (op == "begin_group") {
        terrain_.begin_undo_group();
        return {};
    }
    KARST_ASSIGN(const bool stepped, op == "undo" ? terrain_.undo() : terrain_.redo());
    if (!stepped) {
        warnings_.push_back(concat("line ", line_, ": there is nothing to ", op));
    }
    return {};
}

Result<> EditScript::copy(const Json& json) {
    Box box;
    bool skip_air = false;
    KARST_TRY(json.check_keys({"op", "min", "max", "skip_air"}));
    KARST_TRY(json.require("min", box.min));
    KARST_TRY(json.require("max", box.max));
    KARST_TRY(json.read("skip_air", skip_air));
    KARST_ASSIGN(clipboard_, terrain_.snapshot().copy(box, skip_air));
    return {};
}

Result<> EditScript::paste(const Json& json) {
    if (!clipboard_) {
        return fail("there is nothing to paste; put a \"copy\" before it");
    }
    KARST_TRY(json.check_keys({"op", "position"}));
    KARST_TRY(json.require("position", clipboard_->position));
    KARST_TRY(terrain_.edit(*clipboard_));
    return {};
}

Result<> EditScript::commit() {
    if (committed_) {
        KARST_TRY(terrain_.commit_and_wait());
        committed_();
    }
    is_committed_ = true;
    return {};
}

}  // namespace karst::formats
