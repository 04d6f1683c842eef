#include "karst/terrain/mesh_settings.hpp"

#include "core/src/fail.hpp"
#include "karst/mesher/simplify.hpp"

namespace karst {
namespace {

Result<> check_simplify(std::string_view name, float error) {
    if (!(error >= 0 && error <= max_simplify_error)) {
        return fail(name, " is ", error, "; use 0 to ", max_simplify_error, " cells, such as 0.25");
    }
    return {};
}

}  // namespace

Result<> check(const MeshSettings& settings) {
    KARST_TRY(check_simplify("meshes.simplify", settings.simplify));
    if (settings.allocate && !settings.packing) {
        return fail("meshes.allocate is only for packed meshes; set meshes.packing too");
    }
    const int texels = settings.detail.texels_per_cell;
    if (texels != 0 && texels != 2 && texels != 4 && texels != 8) {
        return fail("meshes.detail.texels_per_cell is ", texels, "; use 2, 4 or 8, or 0 for none");
    }
    if (settings.detail.first_lod < 1 || settings.detail.first_lod >= max_lod_count) {
        return fail("meshes.detail.first_lod is ", settings.detail.first_lod, "; use 1 to ",
                    max_lod_count - 1);
    }
    return {};
}

Result<> check(const CollisionSettings& settings) {
    if (settings.lod < 0 || settings.lod >= max_lod_count) {
        return fail("the collision LOD is ", settings.lod, "; use 0 to ", max_lod_count - 1);
    }
    return check_simplify("collision.simplify", settings.simplify);
}

}  // namespace karst
