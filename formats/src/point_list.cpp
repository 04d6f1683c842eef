#include "formats/src/point_list.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/src/encoding.hpp"
#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"

namespace karst::formats {
namespace {

constexpr std::string_view separators = ";\t, ";
constexpr std::array<std::string_view, 3> axis_names{"x", "y", "z"};

using Cells = std::vector<std::string>;

/// Splits text into rows of cells, as RFC 4180 does.
class RowReader {
public:
    RowReader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

    /// Moves to the next row that holds anything.
    bool next() {
        while (!rest_.empty()) {
            line_ = next_line_;
            read_row();
            if (!std::all_of(cells_.begin(), cells_.end(), std::mem_fn(&std::string::empty))) {
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] const Cells& cells() const { return cells_; }
    [[nodiscard]] std::size_t line() const { return line_; }
    [[nodiscard]] bool has_open_quote() const { return quoted_; }

    [[nodiscard]] std::optional<double> number(std::size_t column) const {
        std::string text = column < cells_.size() ? cells_[column] : "";
        if (separator_ != ',') {
            std::replace(text.begin(), text.end(), ',', '.');
        }
        return parse_number(text);
    }

private:
    void read_row() {
        cells_.assign(1, "");
        const bool is_comment = rest_.starts_with("# ");  // Not a spreadsheet's #N/A.
        std::size_t at = 0;
        for (; at < rest_.size() && (quoted_ || rest_[at] != '\n'); ++at) {
            if (!is_comment) {
                take(rest_[at], at > 0 ? rest_[at - 1] : '\n');
            }
        }
        ++next_line_;
        rest_.remove_prefix(std::min(at + 1, rest_.size()));
        for (std::string& cell : cells_) {
            cell = std::string(trim(cell));
        }
    }

    void take(char letter, char previous) {
        std::string& cell = cells_.back();
        if (letter == '"' && (quoted_ || previous == '"' || trim(cell).empty())) {
            quoted_ = !quoted_;
        } else if (letter != separator_ || quoted_) {
            cell += letter;
            next_line_ += letter == '\n' ? 1 : 0;
        } else if (separator_ != ' ' || !cell.empty()) {
            cells_.emplace_back();
        }
    }

    std::string_view rest_;
    char separator_;
    Cells cells_;
    bool quoted_ = false;
    std::size_t line_ = 0;
    std::size_t next_line_ = 1;
};

/// Where the points start, and how they are written.
struct Layout {
    RowReader rows;  ///< Before the first point.
    std::array<std::size_t, 3> columns{0, 1, 2};
    std::size_t width = 0;  ///< Of the first row.
};

Result<std::optional<Layout>> find_names(std::string_view text, char separator) {
    constexpr std::size_t most_title_lines = 50;
    for (RowReader rows(text, separator); rows.next() && rows.line() <= most_title_lines;) {
        if (rows.number(0) && rows.number(1) && rows.number(2)) {
            break;
        }
        const Cells& cells = rows.cells();
        Layout layout{rows, {}, cells.size()};
        std::array<std::size_t, 3> counts{};
        for (std::size_t i = 0; i < cells.size() * 3; ++i) {
            if (same_name(cells[i / 3], axis_names[i % 3])) {
                layout.columns[i % 3] = i / 3;
                ++counts[i % 3];
            }
        }
        if (counts[0] * counts[1] * counts[2] > 1) {
            return fail("line ", rows.line(), " names x, y or z twice; rename the other column");
        }
        if (counts[0] * counts[1] * counts[2] == 1) {
            return layout;
        }
    }
    return std::nullopt;
}

Result<Layout> find_layout(std::string_view text) {
    for (const char separator : separators) {
        KARST_ASSIGN(const std::optional<Layout> named, find_names(text, separator));
        if (named) {
            return *named;
        }
    }
    for (const char separator : separators) {
        RowReader rows(text, separator);
        if (rows.next() && rows.number(0) && rows.number(1) && rows.number(2)) {
            return Layout{.rows = RowReader(text, separator), .width = rows.cells().size()};
        }
    }
    return fail("no row names the columns x, y and z; start the file with the line x,y,z");
}

}  // namespace

Result<std::vector<Vec3d>> parse_points(std::string_view bytes, Precision precision) {
    const int limit = max_query_coordinate_for(precision);
    KARST_ASSIGN(const std::string text, decode_text(bytes));
    KARST_ASSIGN(Layout layout, find_layout(text));
    std::vector<Vec3d> points;
    bool has_comma = false;
    bool has_point = false;
    for (RowReader& rows = layout.rows; rows.next();) {
        const Cells& cells = rows.cells();
        if (rows.has_open_quote()) {
            return fail("line ", rows.line(), ": a quote is never closed; close or remove it");
        }
        if (cells.size() > layout.width && !cells[layout.width].empty()) {
            return fail("line ", rows.line(), " has ", cells.size(), " cells and the first row ",
                        layout.width, "; write decimals with a point, and quote text");
        }
        Vec3d& point = points.emplace_back();
        for (int axis = 0; axis < 3; ++axis) {
            const std::size_t column = layout.columns[axis];
            const std::optional<double> number = rows.number(column);
            if (!number || !(std::abs(*number) <= limit)) {
                return fail("line ", rows.line(), ": ", axis_names[axis], " is ",
                            column < cells.size() ? quote(cells[column]) : "missing",
                            "; write a number within ", limit, " of 0");
            }
            has_comma = has_comma || cells[column].find(',') != std::string::npos;
            has_point = has_point || cells[column].find('.') != std::string::npos;
            if (has_comma && has_point) {
                return fail(
                    "line ", rows.line(), ": ", quote(cells[column]), " is ambiguous, as ",
                    "both commas and points appear in numbers; remove thousands separators");
            }
            point[axis] = *number;
        }
    }
    return points;
}

}  // namespace karst::formats
