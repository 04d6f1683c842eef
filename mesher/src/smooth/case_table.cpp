// The table is derived by the rule that transition cells use, so the two kinds of cell always fit.
#include "mesher/src/smooth/case_table.hpp"

#include "core/src/assert.hpp"
#include "mesher/src/smooth/cell_contour.hpp"
#include "mesher/src/smooth/edge_slots.hpp"

namespace karst::mesher {
namespace {

CellCase derive_case(unsigned matter_corners) {
    CellSigns signs;
    for (int corner = 0; corner < 8; ++corner) {
        const int point = point_number(Vec3i(corner % 2, corner / 4, corner / 2 % 2) * 2);
        signs.sampled |= 1U << point;
        signs.matter |= (matter_corners >> corner & 1U) << point;
    }
    CellCase result;
    const CellContour contour(signs);
    for (int index = 0; index < contour.loop_count(); ++index) {
        const CellContour::Loop loop = contour.loop(index);
        std::vector<std::uint8_t> corners;
        const bool is_filled = triangulate(loop, corners);
        KARST_ASSERT(is_filled);  // Only a transition cell can need a vertex in the middle.
        for (const std::uint8_t corner : corners) {
            const int slot = edge_slot(loop[corner].from / 2, loop[corner].axis);
            result.corners.at(result.corner_count++) = static_cast<std::uint16_t>(slot);
        }
    }
    return result;
}

}  // namespace

const std::array<CellCase, 256>& case_table() {
    static const auto table = [] {
        std::array<CellCase, 256> cases;
        for (unsigned index = 0; index < cases.size(); ++index) {
            cases[index] = derive_case(index);
        }
        return cases;
    }();
    return table;
}

}  // namespace karst::mesher
