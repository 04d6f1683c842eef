// Each code, through the public interface, and through the layers that reword its message.
#include "errors/codes.hpp"

#include "core/src/bytes.hpp"
#include "formats/src/files.hpp"
#include "karst/formats/godot_save.hpp"
#include "karst/formats/image_files.hpp"
#include "karst/formats/mesh_files.hpp"
#include "karst/formats/world_file.hpp"
#include "karst/graph/custom_node.hpp"
#include "karst/modifiers/edit_json.hpp"
#include "karst/noise/noise.hpp"
#include "karst/streaming/save.hpp"
#include "streaming/src/blocks/block_codec.hpp"
#include "streaming/src/save/region_index.hpp"
#include "support/graphs.hpp"

namespace karst::test {
namespace {

TEST_F(Codes, WhatAPersonWroteIsBadInput) {
    constexpr ErrorCode code = ErrorCode::bad_input;
    EXPECT_TRUE(fails_as(code, Noise<2>::create({.octaves = 0})));
    EXPECT_TRUE(fails_as(code, graph_from_json("{")));
    EXPECT_TRUE(fails_as(code, graph_from_json(R"({"karst": 0})")));
    EXPECT_TRUE(fails_as(
        code,
        compile_nodes(R"("out": {"type": "OutputSDF", "sdf": "n"}, "n": {"type": "QueryTile"})")));
    EXPECT_TRUE(fails_as(code, edit_from_json(R"({"op": "spear"})")));
    EXPECT_TRUE(fails_as(code, world_with(R"({"type": "Nose"})")));
}

TEST_F(Codes, MissingFilesAreNotFoundHoweverDeepTheyAreNamed) {
    constexpr ErrorCode code = ErrorCode::not_found;
    EXPECT_TRUE(fails_as(code, load_world(folder.path / "none.json")));
    EXPECT_TRUE(fails_as(code, load_world(folder.path / "none.tres")));
    EXPECT_TRUE(fails_as(code, load_image(folder.path / "none.png")));
    EXPECT_TRUE(fails_as(code, load_mesh(folder.path / "none.obj")));
    EXPECT_TRUE(fails_as(code, world_with(R"({"type": "Image", "image": "none.png"})")));
    EXPECT_TRUE(fails_as(code, world_with(R"({"type": "Function", "function": "none.json"})")));
    EXPECT_TRUE(fails_as(code, save_graph(formula_graph("y"), folder.path / "none/g.json")));
    EXPECT_TRUE(fails_as(code, import_godot_save(folder.path / "none", save)));
    EXPECT_TRUE(fails_as(code, read_save()));
    EXPECT_TRUE(fails_as(code, check_save(system_folder(folder.path))));  // It holds only w.json.
}

TEST_F(Codes, FilesThatAreCutShortAreDamaged) {
    constexpr ErrorCode code = ErrorCode::damaged;
    const std::string png =
        must(formats::read_file(KARST_SOURCE_DIR "/examples/worlds/island.png"));
    EXPECT_TRUE(fails_as(code, load_image(folder.write("cut.png", png.substr(0, 200)))));
    EXPECT_TRUE(fails_as(code, world_with(R"({"type": "Image", "image": "cut.png"})")));
    EXPECT_TRUE(fails_as(code, load_image(folder.write("cut.exr", "v/1\x01\x02"))));
    EXPECT_TRUE(fails_as(code, load_mesh(folder.write("cut.glb", "glTF"))));
}

TEST_F(Codes, ASaveWithWrongOrMissingBytesIsDamaged) {
    constexpr ErrorCode code = ErrorCode::damaged;
    make_save("not a block");
    EXPECT_TRUE(fails_as(code, streaming::load_block(*must(open_save(save)), {})));
    const std::string region = "save/lod0_0_0_0.1.region";
    folder.write(region, std::string(fs::file_size(folder.path / region), 'x'));
    EXPECT_TRUE(fails_as(code, read_save()));
    EXPECT_TRUE(fails_as(code, compact_save(system_folder(save))));
    fs::remove(folder.path / region);
    EXPECT_TRUE(fails_as(code, read_save()));
    folder.write("save/manifest", "x");
    folder.write("save/manifest.spare", "x");
    EXPECT_TRUE(fails_as(code, open_save(save)));
}

TEST_F(Codes, OnlyAnotherWriterIsALock) {
    const auto writer = must(open_save(save));
    EXPECT_TRUE(fails_as(ErrorCode::locked, open_save(save)));
    EXPECT_TRUE(fails_as(ErrorCode::locked, repair_save(system_folder(save))));

    const auto under_a_file = open_save(folder.write("file", "") / "save");
    EXPECT_TRUE(fails_as(ErrorCode::not_found, under_a_file));
    EXPECT_FALSE(fails_with(under_a_file, {"lock"}));
}

TEST_F(Codes, FilesOfALaterReleaseAreNewerAndAreNotRepairedAway) {
    constexpr ErrorCode code = ErrorCode::newer_version;
    const std::string later = R"({"karst": 2, "op": "sphere"})";
    EXPECT_TRUE(fails_as(code, graph_from_json(later)));
    EXPECT_TRUE(fails_as(code, edit_from_json(later)));
    EXPECT_TRUE(fails_as(code, load_world(folder.write("later.json", later))));
    EXPECT_TRUE(fails_as(code, world_with(R"({"type": "Function", "function": "later.json"})")));

    std::string block = streaming::encode(streaming::EditBlock{});
    block[0] = 4;
    make_save(block);
    EXPECT_TRUE(fails_as(code, repair_save(system_folder(save))));
    EXPECT_EQ(must(read_save()), block);

    std::string manifest = "KARSTSAV";
    append_bytes(manifest, std::uint32_t{4});
    append_bytes(manifest, streaming::checksum_of(manifest));
    folder.write("save/manifest", manifest);
    EXPECT_TRUE(fails_as(code, open_save(save)));
}

TEST_F(Codes, WhatAHostsNodeThrowsIsNotBadInput) {
    const auto compile_throwing = [](auto exception) {
        Graph graph;
        graph.custom_nodes = must(make_custom_nodes(
            {{.name = "Own", .lower = [=](NodeInputs&) -> graph::Scalar { throw exception; }}}));
        graph.add("out", "OutputSDF", {{"sdf", graph.add("n", "Own")}});
        return GraphGenerator::create(graph);
    };
    EXPECT_TRUE(fails_as(ErrorCode::other, compile_throwing(std::runtime_error("oops"))));
    EXPECT_TRUE(fails_as(ErrorCode::out_of_memory, compile_throwing(std::bad_alloc())));
}

}  // namespace
}  // namespace karst::test
