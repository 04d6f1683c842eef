// Scripts of edits, one JSON object a line; docs/editing.md has the format.
#pragma once

#include <istream>

#include "formats/src/shape_files.hpp"
#include "karst/terrain/terrain.hpp"

namespace karst::formats {

class EditScript {
public:
    /// Files are looked for in `folder`. `committed` is called as each commit becomes durable;
    /// without it, nothing is committed.
    EditScript(Terrain& terrain, const std::filesystem::path& folder,
               std::function<void()> committed, std::vector<std::string>& warnings)
        : terrain_(terrain),
          files_(FileSource(), folder, warnings),
          committed_(std::move(committed)),
          warnings_(warnings) {}

    /// Commits at the end, unless the last line did. It stops at the first bad line, which the
    /// error names, and does not commit then.
    [[nodiscard]] Result<> run(std::istream& lines);

private:
    Result<> run_line(const graph::Json& json);
    Result<> run_bare(std::string_view op);
    Result<> copy(const graph::Json& json);
    Result<> paste(const graph::Json& json);
    Result<> commit();

    Terrain& terrain_;
    ShapeFiles files_;
    std::function<void()> committed_;
    std::vector<std::string>& warnings_;
    std::optional<Paste> clipboard_;
    std::size_t line_ = 0;
    bool is_committed_ = false;
};

}  // namespace karst::formats
