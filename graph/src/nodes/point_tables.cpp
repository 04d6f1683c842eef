#include "graph/src/nodes/point_tables.hpp"

#include <algorithm>
#include <cmath>

#include <map>
#include <unordered_map>
#include "core/src/text.hpp"
#include "graph/src/nodes/point_attributes.hpp"
#include "graph/src/tape/formula_hash.hpp"

namespace karst::graph {
namespace {

/// What one column of a list of points sets.
struct ListColumn {
    enum class Kind : std::uint8_t { place, angle, scale, attribute };

    Kind kind = Kind::attribute;
    std::size_t index = 0;  ///< An axis, or a slot.
};

ListColumn column_called(NodeContext& node, std::string_view name) {
    using AxisNames = std::array<std::string_view, 3>;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (same_name(name, AxisNames{"x", "y", "z"}[axis])) {
            return {ListColumn::Kind::place, axis};
        }
        if (same_name(name, AxisNames{"pitch", "yaw", "roll"}[axis])) {
            return {ListColumn::Kind::angle, axis};
        }
        if (same_name(name, AxisNames{"scale_x", "scale_y", "scale_z"}[axis])) {
            return {ListColumn::Kind::attribute, slot::scale + axis};
        }
    }
    if (same_name(name, "scale")) {
        return {ListColumn::Kind::scale};
    }
    const Attribute attribute = find_attribute(node, std::string(name));
    if (attribute.type != PinType::number) {
        node.fail(concat("\"columns\" has ", quote(name),
                         ", which is several numbers; give a column for each, such as x, y and z"));
    }
    return {ListColumn::Kind::attribute, attribute.slot};
}

std::vector<ListColumn> read_columns(NodeContext& node) {
    const std::string text = node.text("columns");
    std::vector<ListColumn> columns;
    std::size_t start = text.find_first_not_of(" ,");
    while (start != std::string::npos) {
        const std::size_t end = text.find_first_of(" ,", start);
        columns.push_back(column_called(node, std::string_view(text).substr(start, end - start)));
        start = text.find_first_not_of(" ,", end);
    }
    return columns;
}

void check_place(NodeContext& node, std::string_view pin, std::size_t row, const Vec3d& place) {
    const std::int32_t limit = max_coordinate_for(node.precision());
    if (std::max({std::abs(place.x), std::abs(place.y), std::abs(place.z)}) > limit) {
        node.fail(concat(quote(pin), ": row ", row + 1, " is too far out; keep it within ", limit,
                         " of the origin"));
    }
}

points::Point point_from(NodeContext& node, std::size_t row, std::span<const ListColumn> columns,
                         std::span<const double> numbers) {
    Vec3d place(0);
    Vector degrees = all(0);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (columns[i].kind == ListColumn::Kind::place) {
            place[static_cast<int>(columns[i].index)] = numbers[i];
        } else if (columns[i].kind == ListColumn::Kind::angle) {
            degrees[columns[i].index] = static_cast<float>(numbers[i]);
        }
    }
    check_place(node, "rows", row, place);
    // Its id follows from its place, so it stays the same when other rows come or go.
    const std::uint64_t id = hash_of(5, hash_doubles(std::array{place.x, place.y, place.z}));
    points::Point point(id, place, node.precision());
    point.row = static_cast<std::uint32_t>(row);
    if (!are_same(degrees, all(0))) {
        const Value rotation = make_rotation(degrees);
        for (std::size_t part = 0; part < 4; ++part) {
            point.attributes[slot::rotation + part] = rotation[part].constant();
        }
    }
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (columns[i].kind == ListColumn::Kind::scale) {
            point.set(slot::scale, Vec3(static_cast<float>(numbers[i])));
        } else if (columns[i].kind == ListColumn::Kind::attribute) {
            point.attributes[columns[i].index] = static_cast<float>(numbers[i]);
        }
    }
    return point;
}

}  // namespace

std::shared_ptr<const points::PointList> read_point_list(NodeContext& node) {
    const Argument* const table = node.table("rows");
    const std::vector<ListColumn> columns = read_columns(node);
    if (table == nullptr || node.is_in_vain()) {
        return nullptr;
    }
    const std::span<const double> numbers = std::get<std::vector<double>>(table->value);
    const std::size_t width = table->columns;
    // A row may stop short of the usual columns, but not of those that the author has named.
    const bool fits =
        node.is_given("columns") ? width == columns.size() : width >= 3 && width <= columns.size();
    if (!numbers.empty() && !fits) {
        node.fail(concat("\"rows\" have ", width, " numbers each, and \"columns\" is ",
                         quote(node.text("columns")), "; give each number a name there"));
        return nullptr;
    }
    points::Points points;
    std::unordered_map<std::uint64_t, int> seen;
    for (std::size_t row = 0; row < numbers.size() / width; ++row) {
        points::Point point = point_from(node, row, columns, numbers.subspan(row * width, width));
        int& earlier = seen[point.id];
        point.id = earlier > 0 ? hash_of(point.id, earlier) : point.id;
        ++earlier;
        points.push_back(point);
    }
    return std::make_shared<const points::PointList>(std::move(points));
}

std::vector<Spline> read_splines(NodeContext& node) {
    constexpr double widest = 8192;
    const Argument* const table = node.table("spline");
    const auto usual_width = static_cast<double>(node.constant("width", 0, widest));
    if (table == nullptr) {
        return {};
    }
    const std::span<const double> numbers = std::get<std::vector<double>>(table->value);
    const std::size_t columns = table->columns;
    if (!numbers.empty() && (columns < 3 || columns > 5)) {
        node.fail(concat("\"spline\" has rows of ", columns,
                         " numbers; write x, y and z, and then if you like a width, and the number "
                         "of the spline"));
        return {};
    }
    std::map<double, Spline> by_number;
    for (std::size_t row = 0; row < numbers.size() / columns; ++row) {
        const std::span<const double> cells = numbers.subspan(row * columns, columns);
        const SplinePoint point{{cells[0], cells[1], cells[2]},
                                columns > 3 ? cells[3] : usual_width};
        check_place(node, "spline", row, point.place);
        if (point.width < 0 || point.width > widest) {
            node.fail(concat("\"spline\": row ", row + 1, " has a width of ", point.width,
                             "; use 0 to ", widest));
        }
        by_number[columns > 4 ? cells[4] : 0].push_back(point);
    }
    std::vector<Spline> splines;
    for (auto& [number, spline] : by_number) {
        if (spline.size() < 2) {
            node.fail(
                concat("\"spline\": spline ", number, " has one point; give it at least two"));
        }
        splines.push_back(std::move(spline));
    }
    return splines;
}

}  // namespace karst::graph
