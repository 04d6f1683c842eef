#include <set>

#include "editor/drafts.hpp"

namespace karst::test {
namespace {

const Texts edited_examples{"hills.json",  "biomes.json", "planet.json",
                            "valley.json", "caves.json",  "tiles.json"};

class EditMaker {
public:
    EditMaker(const Draft& draft, const DraftGraph& graph, Dice& dice)
        : draft_(draft), graph_(graph), dice_(dice) {}

    DraftEdit make() {
        const Texts values{"0",         "-3", "2.5",  "1e30",      "\"y\"", "\"oops\"",
                           "[1, 2, 3]", "{}", "null", "\"a + y\"", ""};
        const std::string type(dice_.among(node_library())->name);
        switch (graph_.nodes.empty() ? 0 : dice_.whole(0, 13)) {
            case 0:
                return AddNode{type};
            case 1:
            case 2:
                return AddNode{.type = type, .from = output(), .to = input()};
            case 3:
                return RemoveNodes{some_nodes()};
            case 4:
                return RenameNode{node().name, "n " + std::to_string(dice_.whole(0, 30))};
            case 5:
                return SetInput{input(), dice_.among(values)};
            case 6:
            case 7:
                return LinkPins{output(), input()};
            case 8:
                return InsertNode{node().name, input()};
            case 9:
                return SetBypassed{some_nodes(), !dice_.one_in(3)};
            case 10:
                return ExposeInput{input()};
            case 11:
                return MakeFunction{some_nodes()};
            case 12:
                return PasteNodes{must(draft_.copy(graph_.id, some_nodes()))};
            default:
                return SetLayout{{{node().name, {dice_.wide(-900, 900), 5}}},
                                 std::vector<DraftFrame>(dice_.whole(0, 2))};
        }
    }

    Texts some_nodes(int most = 3) {
        std::set<std::string> names;
        for (int count = dice_.whole(1, most); count > 0; --count) {
            names.insert(node().name);
        }
        return {names.begin(), names.end()};
    }

private:
    const DraftNode& node() { return dice_.among(graph_.nodes); }

    PinName input() {
        const DraftNode& chosen = node();
        return {chosen.name, chosen.inputs.empty() ? "" : dice_.among(chosen.inputs).pin.name};
    }

    PinName output() {
        const DraftNode& chosen = node();
        return {chosen.name, chosen.outputs.empty() ? "" : dice_.among(chosen.outputs).name};
    }

    const Draft& draft_;
    const DraftGraph& graph_;
    Dice& dice_;
};

bool loads_in_a_game(const std::filesystem::path& path) {
    const Result<World> world = load_world(path);
    if (!world || !world->view.is_tiles) {
        return world && set_up_world(*world);
    }
    std::vector<Graph> passes;
    for (const Pass& pass : world->passes) {
        passes.push_back(std::get<Graph>(pass));
    }
    return TileGenerator::create(passes).has_value();
}

void look_at_everything(const Draft& draft, const DraftGraph& graph) {
    const Preview preview = must(draft.preview(graph.root));
    std::vector<PinName> pins;
    for (const DraftNode& node : graph.nodes) {
        pins.push_back({graph.path + node.name, ""});
    }
    // A query may have been given a reach that is past the limit.
    if (const auto values = preview.sample(pins, std::array{Vec3(1, 2, 0), Vec3(9, -4, 0)})) {
        for (std::size_t i = 0; i < pins.size(); ++i) {
            EXPECT_EQ(values->at(i).size(),
                      2 * preview.shape_of(pins[i]).value_or(PinShape{0}).parts);
        }
        EXPECT_TRUE(preview.report({Vec3d(0), Vec3d(8)}));
    }
}

TEST(NewNodes, EachKindCanBeLookedAtBeforeItIsFinished) {
    for (const NodeInfo* const kind : node_library()) {
        SCOPED_TRACE(kind->name);
        Desk desk(graph_with(R"("out": {"type": "OutputSDF"})"));
        const std::string name = must(desk.apply(AddNode{std::string(kind->name)})).names.at(0);
        look_at_everything(*desk.draft, desk.graph());
        if (desk.apply(LinkPins{{name}, {"out", "sdf"}})) {
            look_at_everything(*desk.draft, desk.graph());
        }
        for (const PinInfo& pin : kind->inputs) {
            must(desk.apply(SetInput{{name, pin.name}, "\"nothing\""}));
            look_at_everything(*desk.draft, desk.graph());
        }
    }
}

TEST(RandomEdits, ADraftShowsAnErrorExactlyWhenAGameCannotLoadItAndUndoRestoresIt) {
    Dice dice(11);
    int good_states = 0;
    int bad_states = 0;
    for (int round = 0; round < 36; ++round) {
        Desk desk;
        desk.open_example(edited_examples[round % edited_examples.size()]);
        const auto first_graph =
            desk.draft->copy(desk.graph().id, {desk.graph().nodes.back().name});
        const std::vector<float> first_voxels = desk.saved_voxels();
        for (int step = 0; step < 24; ++step) {
            SCOPED_TRACE("round " + std::to_string(round) + ", step " + std::to_string(step));
            const DraftGraph graph = dice.among(desk.draft->outline().graphs);
            if (!desk.draft->apply(graph.id, EditMaker(*desk.draft, graph, dice).make())) {
                continue;
            }
            look_at_everything(*desk.draft, dice.among(desk.draft->outline().graphs));
            must(desk.draft->save());
            const bool is_good = desk.places().empty();
            ASSERT_EQ(is_good, loads_in_a_game(desk.draft->path())) << bytes_of(desk.draft->path());
            ++(is_good ? good_states : bad_states);
            if (!is_good && !dice.one_in(4)) {
                must(desk.draft->undo());
            }
        }
        while (must(desk.draft->undo())) {
        }
        EXPECT_EQ(desk.saved_voxels(), first_voxels);
        EXPECT_EQ(must(desk.draft->copy(desk.graph().id, {desk.graph().nodes.back().name})),
                  *first_graph);
    }
    EXPECT_GT(good_states, 100);
    EXPECT_GT(bad_states, 50);
}

TEST(RandomEdits, MakingAFunctionOfAnySelectionChangesNoVoxel) {
    Dice dice(12);
    int made = 0;
    for (const std::string& example : edited_examples) {
        Desk desk;
        desk.open_example(example);
        const std::vector<float> before = desk.saved_voxels();
        for (int step = 0; step < 30; ++step) {
            const DraftGraph graph = dice.among(desk.draft->outline().graphs);
            const Texts chosen = EditMaker(*desk.draft, graph, dice).some_nodes(4);
            if (desk.draft->apply(graph.id, MakeFunction{chosen})) {
                ++made;
                ASSERT_EQ(desk.places(), Texts{}) << desk.saved();
                ASSERT_EQ(desk.saved_voxels(), before) << desk.saved();
            }
        }
    }
    EXPECT_GT(made, 30);
}

}  // namespace
}  // namespace karst::test
