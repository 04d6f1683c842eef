// Parameters that are not numbers. Their values go into the world's own copy of its graphs.
#include "integrations/c/src/objects.hpp"
#include "karst/formats/world_parameters.hpp"

using namespace karst;
using namespace karst::capi;

namespace {

/// `make` gives the value, once the pointer that it reads has been checked.
template <class Make>
karst_status set_argument(karst_world world, const char* name, const void* needed,
                          const Make& make) {
    return call_in_turn<WorldObject>(
        world.id, {name, needed}, [&](WorldObject& object) -> Result<> {
            if (object.hosts_generator != nullptr) {
                return fail("the world has the host's own generator, which has no parameters");
            }
            KARST_ASSIGN(const Argument value, within("parameter " + quote(name), make()));
            World changed = object.world;
            KARST_TRY(set_parameter(changed, name, value));
            // What karst_world_set_parameter() has set would hide the new value.
            ParameterValues numbers = object.parameters;
            std::erase_if(numbers,
                          [&](const auto& number) { return same_name(number.first, name); });
            KARST_ASSIGN(object.setup, set_up_world(changed, numbers));
            object.world = std::move(changed);
            object.parameters = std::move(numbers);
            return {};
        });
}

}  // namespace

karst_status karst_world_set_numbers(karst_world world, const char* name, const double* numbers,
                                     size_t count) {
    return set_argument(world, name, numbers, [&]() -> Result<Argument> {
        if (count == 1) {
            return Argument(numbers[0]);
        }
        return count == 3 ? Argument(to_vector(numbers))
                          : Argument(std::vector<double>(numbers, numbers + count));
    });
}

karst_status karst_world_set_table(karst_world world, const char* name, const double* numbers,
                                   size_t rows, size_t columns) {
    const void* const needed = rows > 0 ? static_cast<const void*>(numbers) : name;
    return set_argument(world, name, needed, [&]() -> Result<Argument> {
        if (columns == 0 || rows > std::vector<double>().max_size() / columns) {
            return fail("the table has ", rows, " rows of ", columns,
                        " numbers; give the true counts, with at least one column");
        }
        return Argument::table(columns, {numbers, numbers + rows * columns});
    });
}

karst_status karst_world_set_curve(karst_world world, const char* name,
                                   const karst_curve_point* points, size_t count, float least_x,
                                   float most_x) {
    return set_argument(world, name, points, [&]() -> Result<Argument> {
        std::vector<CurvePoint> copied;
        for (const karst_curve_point& point : std::span(points, count)) {
            copied.push_back({point.x, point.y, point.left_slope, point.right_slope});
        }
        KARST_ASSIGN(Curve curve, Curve::create(std::move(copied), {least_x, most_x}));
        return Argument(std::make_shared<const Curve>(std::move(curve)));
    });
}

karst_status karst_world_set_image(karst_world world, const char* name, const float* pixels,
                                   int32_t width, int32_t height) {
    return set_argument(world, name, pixels, [&]() -> Result<Argument> {
        KARST_TRY(Image::check_size(width, height));
        const std::size_t count = static_cast<std::size_t>(width) * height;
        KARST_ASSIGN(Image image, Image::create(width, height, {pixels, pixels + count}));
        return Argument(std::make_shared<const Image>(std::move(image)));
    });
}

karst_status karst_world_set_mesh(karst_world world, const char* name,
                                  const karst_triangles* triangles, int32_t resolution) {
    return set_argument(world, name, triangles, [&]() -> Result<Argument> {
        if (triangles->positions == nullptr || triangles->indices == nullptr) {
            return fail("the triangles' positions or indices are null; give both");
        }
        Mesh mesh;
        for (std::size_t i = 0; i < triangles->vertex_count; ++i) {
            mesh.positions.push_back(to_vector(triangles->positions + 3 * i));
        }
        mesh.indices.assign(triangles->indices, triangles->indices + triangles->index_count);
        KARST_ASSIGN(MeshShape::Pointer shape, MeshShape::bake(mesh, resolution));
        return Argument(std::move(shape));
    });
}
