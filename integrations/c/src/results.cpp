#include "integrations/c/src/results.hpp"

#include "integrations/c/src/calls.hpp"

namespace karst::capi {

karst_edit_result to_c_result(const EditResult& result) {
    karst_edit_result plain{.changed = result.bounds.has_value()};
    put_vector(result.bounds.value_or(Box{}).min, plain.bounds.min);
    put_vector(result.bounds.value_or(Box{}).max, plain.bounds.max);
    const auto tally = [](const auto& volumes, const auto& blocks, double* by_material) {
        for (const auto& [material, volume] : volumes) {
            by_material[material] = volume;
        }
        std::uint64_t sum = 0;
        for (const auto& [type, count] : blocks) {
            sum += count;
        }
        return sum;
    };
    plain.blocks_added = tally(result.added, result.blocks_added, plain.added);
    plain.blocks_removed = tally(result.removed, result.blocks_removed, plain.removed);
    return plain;
}

Result<> put_array(const Mesh& mesh, std::span<const karst_instance> instances, int array,
                   const void*& items, std::size_t& count) {
    const auto of = [](const auto& all) {
        return std::pair<const void*, std::size_t>(all.data(), all.size());
    };
    const std::array arrays{of(mesh.positions),      of(mesh.normals),  of(mesh.indices),
                            of(mesh.materials),      of(mesh.colors),   of(mesh.attributes),
                            of(mesh.block_vertices), of(mesh.surfaces), of(instances)};
    if (array < 0 || array >= std::ssize(arrays)) {
        return fail("there is no array ", array, "; use a karst_array");
    }
    std::tie(items, count) = arrays[array];
    return {};
}

}  // namespace karst::capi
