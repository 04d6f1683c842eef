// One chunk in the RenderingServer.
#pragma once

#include "integrations/godot/src/drawing/appearance.hpp"
#include "integrations/godot/src/drawing/cooked_chunk.hpp"
#include "integrations/godot/src/placement.hpp"
#include "karst/mesher/detail_texture.hpp"

namespace karst::godot {

/// A detail texture on the GPU. Chunks may share one.
class DrawnDetail {
public:
    /// `origin` is that of the chunk that it was made for.
    DrawnDetail(const Variant& server, const DetailTexture& texture, const Vec3i& origin);

    /// Sets its uniforms, for a chunk with that anchor.
    void apply(const OwnedRid& material, const Vec3i& anchor) const;

private:
    Vec3i origin_;
    glm::vec4 sizes_;
    OwnedRid bricks_;
    OwnedRid normals_;
    OwnedRid materials_;
    OwnedRid weights_;
};

/// How far a chunk's fades have got, each from 0 to 1. See shaders/fade.glsl.
struct FadeAges {
    float since_hidden = 0;
    float since_shown = 1;
    float since_detailed = 1;

    [[nodiscard]] bool hides_pixels() const { return since_hidden > 0 || since_shown < 1; }

    friend bool operator==(const FadeAges&, const FadeAges&) = default;
};

/// It starts hidden.
class DrawnChunk {
public:
    /// `server` is the RenderingServer, and must outlive it.
    DrawnChunk(const Variant& server, const ChunkMesh& chunk, const Appearance& appearance);

    /// Shows what it is told to, where the terrain is. With no scenario, nothing shows.
    void show(bool ground, bool foliage, const Placement& placement);
    /// Only moves what is shown; show() changes its scenario.
    void place(const Placement& placement) const;

    /// After the appearance has changed.
    void dress(const Appearance& appearance);
    void set_parameter(std::size_t look, const Variant& name, const Variant& value) const;

    void set_detail(std::shared_ptr<const DrawnDetail> detail, const Appearance& appearance);
    void set_ages(const FadeAges& ages, const Appearance& appearance);

    [[nodiscard]] const ChunkKey& key() const { return key_; }
    [[nodiscard]] const Vec3i& origin() const { return origin_; }
    [[nodiscard]] const std::shared_ptr<const DrawnDetail>& detail() const { return detail_; }
    [[nodiscard]] std::size_t instance_count() const { return instance_count_; }

private:
    struct Surface {
        std::uint32_t number = 0;  ///< Of its material, or of its layer if it is a further surface.
        bool is_further = false;
        std::size_t look = 0;  ///< Where the appearance has that.
        OwnedRid material;     ///< Only while it needs a copy.
    };

    struct Foliage {
        std::uint32_t layer = 0;
        OwnedRid multimesh;
        OwnedRid instance;
    };

    void choose_materials(const Appearance& appearance);
    void pass_on_ages() const;

    ChunkKey key_;
    Vec3i origin_;
    Vec3i anchor_{0};
    bool shows_ground_ = false;
    bool shows_foliage_ = false;
    FadeAges ages_;
    std::size_t instance_count_ = 0;

    // Each of these is freed before those above it, which it refers to.
    std::shared_ptr<const DrawnDetail> detail_;
    std::vector<Surface> surfaces_;
    OwnedRid mesh_;
    OwnedRid instance_;
    std::vector<Foliage> foliage_;
};

}  // namespace karst::godot
