// Wavefront OBJ: the statements v, vt and f. Names, materials, normals and lines have no bearing
// on a shape, and are passed over.
#include <algorithm>
#include <cmath>
#include <limits>

#include "core/src/encoding.hpp"
#include "core/src/fail.hpp"
#include "formats/src/meshes/mesh_formats.hpp"
#include "formats/src/meshes/polygon.hpp"

namespace karst::formats {
namespace {

constexpr std::size_t most_face_corners = 16384;

/// Splits text into statements, and those into words, without their comments.
class ObjStatements {
public:
    explicit ObjStatements(std::string_view text) : rest_(text) {}

    /// False at the end of the text.
    bool advance() {
        words.clear();
        while (words.empty() && !rest_.empty()) {
            line = lines_read_ + 1;
            bool continues = read_line();
            while (continues && !rest_.empty()) {
                continues = read_line();
            }
        }
        return !words.empty();
    }

    std::vector<std::string_view> words;
    std::size_t line = 0;  ///< Where the statement starts.

private:
    /// Returns whether the statement goes on in the next line.
    bool read_line() {
        const auto is_line_end = [](char c) { return c == '\n' || c == '\r'; };
        const std::string_view whole(rest_.begin(),
                                     std::find_if(rest_.begin(), rest_.end(), is_line_end));
        rest_.remove_prefix(whole.size());
        rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest_.size(), 1));
        ++lines_read_;

        std::string_view text = trim(whole.substr(0, whole.find('#')));
        const bool ends_in_backslash = text.ends_with('\\');
        text.remove_suffix(ends_in_backslash ? 1 : 0);
        const auto is_blank = [](char c) { return static_cast<unsigned char>(c) <= ' '; };
        for (auto at = text.begin(); at != text.end();) {
            const auto end = std::find_if(at, text.end(), is_blank);
            if (at != end) {
                words.emplace_back(at, end);
            }
            at = std::find_if_not(end, text.end(), is_blank);
        }
        // In a name, a backslash that touches the last word is more likely the end of a path.
        const bool is_name = !words.empty() && (words[0] == "g" || words[0] == "o" ||
                                                words[0] == "mtllib" || words[0] == "usemtl");
        return ends_in_backslash && !(is_name && !text.empty() && !is_blank(text.back()));
    }

    std::string_view rest_;
    std::size_t lines_read_ = 0;
};

/// NaN for one that no float holds.
std::optional<float> obj_number(std::string_view word) {
    const std::optional<double> number = parse_number(word);
    if (!number) {
        return std::nullopt;
    }
    return std::abs(*number) < 3e38 ? static_cast<float>(*number)
                                    : std::numeric_limits<float>::quiet_NaN();
}

/// From 0. A negative number counts back from the `count` items so far, and 0 names none.
std::optional<long long> obj_index(std::string_view word, std::size_t count) {
    word.remove_prefix(word.starts_with('+') ? 1 : 0);
    long long number = 0;
    const auto [end, problem] = std::from_chars(word.data(), word.data() + word.size(), number);
    if (problem != std::errc() || end != word.data() + word.size()) {
        return std::nullopt;
    }
    return number < 0 ? static_cast<long long>(count) + number : number - 1;
}

class ObjReader {
public:
    Result<> read(const ObjStatements& statement) {
        const std::string_view keyword = statement.words[0];
        const auto arguments = std::span(statement.words).subspan(1);
        if (keyword == "v") {
            return read_vertex(arguments);
        }
        if (keyword == "f" || keyword == "fo") {
            return read_face(arguments, statement.line);
        }
        if (keyword == "vt") {
            read_uv(arguments);
        } else if (keyword == "surf") {
            return fail("free-form surfaces (NURBS) are not read; export them as polygons");
        }
        return {};
    }

    /// Only now, since a face may come before its vertices. A corner has its own texture
    /// coordinates, so each becomes a vertex.
    [[nodiscard]] Result<Mesh> finish() const {
        Mesh mesh;
        std::vector<Vec3> outline;
        for (const Face& face : faces_) {
            const auto corners = std::span(corners_).subspan(face.first, face.count);
            outline.clear();
            for (const Corner& corner : corners) {
                if (corner.vertex < 0 || corner.vertex >= std::ssize(positions_)) {
                    return fail(ErrorCode::damaged, "line ", face.line,
                                ": a face uses a vertex that is not there; export it again");
                }
                const Vec3& at = outline.emplace_back(positions_[corner.vertex]);
                if (std::isnan(at.x) || std::isnan(at.y) || std::isnan(at.z)) {
                    return fail(ErrorCode::damaged, "line ", face.line, ": vertex ",
                                corner.vertex + 1, " is not finite; repair the mesh");
                }
            }
            for (const auto& triangle : triangulate(outline)) {
                for (const std::uint32_t index : triangle) {
                    add_corner(corners[index], mesh);
                }
            }
        }
        return mesh;
    }

private:
    using Words = std::span<const std::string_view>;

    struct Corner {
        long long vertex;
        long long uv;
    };

    struct Face {
        std::size_t first;
        std::size_t count;
        std::size_t line;
    };

    /// x, y and z may be followed by a weight, which only curves use, or by a colour.
    Result<> read_vertex(Words words) {
        if (words.size() < 3) {
            return fail(ErrorCode::damaged, "a vertex needs x, y and z; export it again");
        }
        Vec3& position = positions_.emplace_back(0);
        for (int axis = 0; axis < 3; ++axis) {
            const std::optional<float> number = obj_number(words[axis]);
            if (!number) {
                return fail(ErrorCode::damaged, quote(words[axis]),
                            " is not a number; write it like -1.5, with spaces between numbers");
            }
            position[axis] = *number;
        }
        const auto level = [&](std::size_t i) {
            const float share = words.size() >= 6 ? obj_number(words[i]).value_or(1) : 1;
            return static_cast<std::uint8_t>(
                std::lround(std::fmin(std::fmax(share, 0.0F), 1.0F) * 255));
        };
        colors_.push_back({level(3), level(4), level(5)});
        return {};
    }

    /// Exporters write all sorts of things for a face that was never unwrapped.
    void read_uv(Words words) {
        const auto part = [&](std::size_t i) {
            const float number = i < words.size() ? obj_number(words[i]).value_or(0) : 0;
            return std::isnan(number) ? 0 : number;
        };
        uvs_.push_back({part(0), 1 - part(1)});
    }

    /// A corner is v, v/vt, v//vn or v/vt/vn.
    Result<> read_face(Words words, std::size_t line) {
        if (words.size() > most_face_corners) {
            return fail("a face has more than ", most_face_corners, " corners; triangulate it");
        }
        const std::size_t first = corners_.size();
        for (const std::string_view word : words) {
            const std::string_view vertex = word.substr(0, word.find('/'));
            const std::string_view rest = word.substr(std::min(vertex.size() + 1, word.size()));
            const std::optional<long long> index = obj_index(vertex, positions_.size());
            if (!index) {
                return fail(ErrorCode::damaged, quote(word),
                            " is not the number of a vertex; export it again");
            }
            corners_.push_back(
                {*index, obj_index(rest.substr(0, rest.find('/')), uvs_.size()).value_or(-1)});
        }
        if (words.size() >= 3) {
            faces_.push_back({first, words.size(), line});
        }
        return {};
    }

    void add_corner(const Corner& corner, Mesh& mesh) const {
        const bool has_uv = corner.uv >= 0 && corner.uv < std::ssize(uvs_);
        mesh.indices.push_back(static_cast<std::uint32_t>(mesh.positions.size()));
        mesh.positions.push_back(positions_[corner.vertex]);
        mesh.colors.push_back(colors_[corner.vertex]);
        mesh.block_vertices.push_back(has_uv ? uvs_[corner.uv] : BlockVertex{});
    }

    std::vector<Vec3> positions_;
    std::vector<Color> colors_;
    std::vector<BlockVertex> uvs_;
    std::vector<Corner> corners_;
    std::vector<Face> faces_;
};

}  // namespace

Result<Mesh> read_obj(std::string_view bytes) {
    // Names and comments do not matter here, so a legacy code page does not either.
    const Result<std::string> decoded = decode_text(bytes);
    ObjStatements statements(decoded ? std::string_view(*decoded)
                                     : bytes.substr(bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0));
    ObjReader reader;
    while (statements.advance()) {
        if (Result<> done = reader.read(statements); !done) {
            KARST_TRY(within(concat("line ", statements.line), std::move(done)));
        }
    }
    return reader.finish();
}

}  // namespace karst::formats
