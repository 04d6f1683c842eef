#include "editor/drafts.hpp"
#include "karst/graph/custom_node.hpp"

namespace karst::test {
namespace {

TEST(PinHelp, EveryPinHasADescriptionAndEveryNumberARangeThatHoldsItsDefault) {
    for (const NodeInfo* const node : node_library()) {
        for (const PinInfo& pin : node->inputs) {
            SCOPED_TRACE(std::string(node->name) + '.' + pin.name);
            EXPECT_TRUE(pin.description.ends_with('.'));
            const double* const fallback =
                pin.fallback ? std::get_if<double>(&pin.fallback->value) : nullptr;
            if (fallback != nullptr) {
                ASSERT_TRUE(pin.usual);
                EXPECT_LT(pin.usual->min, pin.usual->max);
                EXPECT_TRUE(pin.usual->contains(static_cast<float>(*fallback)));
            }
        }
        for (const PinInfo& pin : node->outputs) {
            EXPECT_FALSE(pin.description.empty()) << node->name << '.' << pin.name;
            EXPECT_TRUE(node->outputs.size() == 1 || pin.description != node->description)
                << node->name;
        }
    }
}

TEST(PinHelp, NoValueInAUsualRangeIsAnErrorOfItsPin) {
    for (const NodeInfo* const node : node_library()) {
        Desk desk(graph_with(R"("out": {"type": "OutputSDF"})"));
        const std::string name = must(desk.apply(AddNode{std::string(node->name)})).names.at(0);
        for (const PinInfo& pin : node->inputs) {
            if (pin.type != PinType::constant && pin.type != PinType::integer) {
                continue;
            }
            for (const float end : {pin.usual->min, pin.usual->max}) {
                must(desk.apply(SetInput{{name, pin.name}, std::to_string(end)}));
                for (const Problem& problem : desk.draft->outline().problems) {
                    EXPECT_NE(problem.pin, pin.name) << node->name << ": " << problem.message;
                }
                must(desk.draft->undo());
            }
        }
    }
}

TEST(CustomNodesInDrafts, AreListedAddedAndPreviewedLikeAnyOther) {
    const auto custom =
        must(make_custom_nodes({{.name = "Twice",
                                 .inputs = {{.name = "value",
                                             .fallback = 3,
                                             .description = "What to double.",
                                             .usual = Interval{0, 9}}},
                                 .lower = [](NodeInputs& node) { return node.number("value") * 2; },
                                 .description = "Doubles."}}));
    const NodeInfo* const listed = node_library_with(custom.get()).back();
    EXPECT_EQ(listed->description, "Doubles.");
    EXPECT_EQ(node_library_with(nullptr).size(), node_library().size());

    Desk desk;
    desk.open(desk.folder.write("w.json", graph_with(R"("out": {"type": "OutputSDF"})")),
              {.custom_nodes = custom});
    must(desk.apply(AddNode{.type = "twice", .to = PinName{"out", "sdf"}}));
    EXPECT_EQ(desk.node("twice").kind, listed);
    EXPECT_EQ(desk.input({"twice", "value"}).pin.description, "What to double.");
    EXPECT_EQ(desk.places(), Texts{});
    const auto values = must(must(desk.draft->preview(desk.graph().root))
                                 .sample(std::array{PinName{"twice", ""}}, std::array{Vec3(0)}));
    EXPECT_EQ(values.at(0), std::vector{6.0F});
}

}  // namespace
}  // namespace karst::test
