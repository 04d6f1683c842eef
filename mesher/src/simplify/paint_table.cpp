#include "mesher/src/simplify/paint_table.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace karst::mesher {
namespace {

template <class T>
bool varies(const std::vector<T>& values) {
    return std::adjacent_find(values.begin(), values.end(), std::not_equal_to()) != values.end();
}

}  // namespace

void PaintTable::build(const Mesh& mesh) {
    const bool has_materials = varies(mesh.materials);
    const bool has_colors = varies(mesh.colors);
    constexpr std::size_t unused = 256;
    std::array<std::size_t, 256> column_of{};
    column_of.fill(unused);
    width_ = has_colors ? 4 : 0;
    std::size_t material_count = 0;
    if (has_materials) {
        for (const MaterialBlend& blend : mesh.materials) {
            for (const std::uint8_t material : blend.indices) {
                if (column_of[material] == unused) {
                    column_of[material] = material_count++;
                }
            }
        }
    }
    width_ += material_count;

    cells_.assign(width_ * mesh.positions.size(), 0);
    for (std::size_t vertex = 0; vertex < mesh.positions.size() && width_ > 0; ++vertex) {
        std::uint8_t* const cells = &cells_[vertex * width_];
        if (has_materials) {
            const MaterialBlend& blend = mesh.materials[vertex];
            for (std::size_t slot = 0; slot < blend.indices.size(); ++slot) {
                cells[column_of[blend.indices[slot]]] += blend.weights[slot];
            }
        }
        if (has_colors) {
            const Color& color = mesh.colors[vertex];
            std::copy_n(std::array{color.red, color.green, color.blue, color.alpha}.begin(), 4,
                        cells + material_count);
        }
    }
}

bool PaintTable::are_close(const Between& a, const Between& b) const {
    for (std::size_t column = 0; column < width_; ++column) {
        const auto value = [&](const Between& point) {
            const auto first = static_cast<float>(row(point.from)[column]);
            return first + (static_cast<float>(row(point.to)[column]) - first) * point.share;
        };
        if (std::abs(value(a) - value(b)) > tolerance) {
            return false;
        }
    }
    return true;
}

bool PaintTable::is_shown(std::uint32_t vertex, const std::array<std::uint32_t, 3>& corners,
                          const Vec3& shares) const {
    for (std::size_t column = 0; column < width_; ++column) {
        const auto value = [&](std::uint32_t of) { return static_cast<float>(row(of)[column]); };
        const float shown = value(corners[0]) * shares.x + value(corners[1]) * shares.y +
                            value(corners[2]) * shares.z;
        if (std::abs(shown - value(vertex)) > tolerance) {
            return false;
        }
    }
    return true;
}

}  // namespace karst::mesher
