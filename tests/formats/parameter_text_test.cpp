#include "karst/formats/parameter_text.hpp"

#include "support/graphs.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {
namespace {

World typed_world() {
    return {
        .graph = must(parse_nodes(
            R"("c": {"type": "BreakColor", "color": "tint"},
        "v": {"type": "BreakVector", "vector": "offset"},
        "bent": {"type": "Curve", "x": 1, "curve": {"parameter": "shape"}},
        "map": {"type": "Image", "x": 160, "y": 160, "image": {"parameter": "heights"}},
        "call": {"type": "Function", "function": "f"},
        "sum": {"type": "Expression", "expression": "r + 10 * a + 100 * up + 1000 * bent + map + call",
                "r": "c.r", "a": "c.a", "up": "v.y"},
        "out": {"type": "OutputSDF", "sdf": "sum"})",
            R"("parameters": {"tint": {"type": "color", "value": [0, 0, 0, 0]}, "offset": [0, 0, 0],
        "shape": {"type": "curve", "value": [[0, 0], [1, 0]]},
        "heights": {"type": "image", "value": {"width": 1, "height": 1, "pixels": [0]}}},
        "functions": {"f": {"parameters": {"inner": [0, 0, 0]}, "nodes": {
            "v": {"type": "BreakVector", "vector": "inner"}, "out": {"type": "OutputSDF", "sdf": "v.z"}}}})"))};
}

float distance_with(std::string_view path, std::string_view text) {
    World world = typed_world();
    must(set_parameter_from_text(world, path, text));
    return sdf_at(*must(set_up_world(world)).settings.generator, Vec3(0));
}

TEST(ParameterText, EachTypeIsReadFromItsTextOrItsFile) {
    EXPECT_EQ(distance_with("tint", "1,0,0"), 11);
    EXPECT_EQ(distance_with("TINT", "[0.5, 0, 0, 0.25]"), 3);
    EXPECT_EQ(distance_with("offset", " 1, -2, 3 "), -200);
    EXPECT_EQ(distance_with("call/inner", "1,2,3"), 3);
    EXPECT_EQ(distance_with("shape", "[[0, 0], [1, 2]]"), 2000);
    const TemporaryFolder folder;
    EXPECT_EQ(distance_with("shape", folder.write("c.json", "[[0, 0], [1, 3]]").string()), 3000);
    EXPECT_GT(distance_with("heights", KARST_SOURCE_DIR "/examples/worlds/island.png"), 0);

    std::vector<std::string> warnings;
    const Argument table = must(read_parameter_value("[[1, 2], [3, 4]]", PinType::table, warnings));
    EXPECT_EQ(table.columns, 2U);
    EXPECT_EQ(std::get<std::vector<double>>(table.value), (std::vector<double>{1, 2, 3, 4}));
}

TEST(ParameterText, AWrongValueIsNamedAndChangesNothing) {
    World world = typed_world();
    const auto set = [&](const char* path, const char* text) {
        return set_parameter_from_text(world, path, text);
    };
    EXPECT_TRUE(fails_with(set("ofset", "1,2,3"), {"\"ofset\"", "\"offset\""}));
    EXPECT_TRUE(fails_with(set("offset", "1,two,3"), {"\"offset\"", "3 numbers"}));
    EXPECT_TRUE(fails_with(set("offset", "1,2"), {"\"offset\"", "vector"}));
    EXPECT_TRUE(fails_with(set("offset", "1,nan,3"), {"\"offset\""}));
    EXPECT_TRUE(fails_with(set("shape", R"({"parameter": "shape"})"), {"\"shape\"", "curve"}));
    EXPECT_TRUE(fails_with(set("heights", "gone.png"), {"\"heights\"", "gone.png"}));
    EXPECT_EQ(sdf_at(*must(set_up_world(world)).settings.generator, Vec3(0)), 0);
}

}  // namespace
}  // namespace karst::test
