// Ground that a dig has cut loose.
#include "integrations/c/src/objects.hpp"
#include "integrations/c/src/results.hpp"
#include "integrations/c/src/voxel_arrays.hpp"

using namespace karst;
using namespace karst::capi;

namespace {

struct PiecesObject {
    static constexpr std::string_view kind = "list of pieces";

    std::mutex mutex;
    std::vector<LoosePiece> pieces;
};

template <class Work>
karst_status call_on_piece(karst_pieces pieces, std::size_t index,
                           std::initializer_list<const void*> needed, const Work& work) {
    return call_in_turn<PiecesObject>(
        pieces.id, needed, [&](const PiecesObject& object) -> Result<> {
            if (index >= object.pieces.size()) {
                return fail("there is no piece ", index, "; the list has ", object.pieces.size());
            }
            return work(object.pieces[index]);
        });
}

}  // namespace

karst_status karst_terrain_detach_loose_pieces(karst_terrain terrain, const karst_box* box,
                                               karst_pieces* pieces, size_t* count,
                                               karst_edit_result* result) {
    return call_in_turn<TerrainObject>(
        terrain.id, {box, pieces, count}, [&](TerrainObject& owner) -> Result<> {
            // The handle is made first, so that a lack of memory cannot lose the pieces.
            const auto object = std::make_shared<PiecesObject>();
            const std::lock_guard lock(object->mutex);
            const std::uint64_t id = add_object(PiecesObject::kind, object);
            Result<Detachment> detached = owner.terrain.detach_loose_pieces(to_box(*box));
            if (!detached) {
                remove_object(id);
                return tl::unexpected(std::move(detached.error()));
            }
            object->pieces = std::move(detached->pieces);
            *pieces = {id};
            *count = object->pieces.size();
            return put(Result<karst_edit_result>(to_c_result(detached->result)), result);
        });
}

karst_status karst_pieces_describe(karst_pieces pieces, size_t index, karst_piece* piece) {
    return call_on_piece(pieces, index, {piece}, [&](const LoosePiece& found) {
        put_vector(found.voxels.position, piece->origin);
        put_vector(found.voxels.voxels->size(), piece->size);
        put_vector(found.center, piece->center);
        piece->voxel_count = found.voxel_count;
        return Result<>();
    });
}

karst_status karst_pieces_array(karst_pieces pieces, size_t index, int array, const void** items,
                                size_t* count) {
    return call_on_piece(pieces, index, {items, count}, [&](const LoosePiece& found) {
        return put_array(found.mesh, {}, array, *items, *count);
    });
}

karst_status karst_pieces_read(karst_pieces pieces, size_t index, const karst_voxels* voxels,
                               uint8_t* mask) {
    return call_on_piece(pieces, index, {voxels}, [&](const LoosePiece& found) {
        VoxelBuffer copy = *found.voxels.voxels;
        copy_to_arrays(copy, *voxels);
        for (std::size_t i = 0; mask != nullptr && i < copy.voxel_count(); ++i) {
            mask[i] = found.voxels.mask.empty() || found.voxels.mask[i] ? 1 : 0;
        }
        return Result<>();
    });
}

karst_status karst_pieces_destroy(karst_pieces pieces) {
    return destroy<PiecesObject>(pieces.id);
}
