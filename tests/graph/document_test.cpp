// Reading, checking and writing graphs.
#include <gtest/gtest.h>

#include "support/random_graphs.hpp"

namespace karst::test {
namespace {

const std::string out = R"("out": {"type": "OutputSDF", "sdf": "n"}, )";

Result<GraphGenerator::Pointer> with_node(const std::string& fields) {
    return compile_nodes(out + R"("n": {)" + fields + '}');
}

TEST(Json, ReadsWhatItWritesToTheSameBits) {
    const std::vector<Vec3> points = Dice(1).points(40, 100);
    for (unsigned seed = 0; seed < 60; ++seed) {
        const Graph graph = random_world(seed);
        const std::string text = must(graph_to_json(graph));
        const Graph reread = must(graph_from_json(text));
        ASSERT_EQ(sdf_bits(sample(*compiled(reread), points)),
                  sdf_bits(sample(*compiled(graph), points)));
        ASSERT_EQ(must(graph_to_json(reread)), text);
    }
}

TEST(Json, KeepsUsersTextAsText) {
    const std::string nasty = "\"}, // é\n\\ <b>";
    Graph graph = formula_graph("y");
    graph.add("it's \"mine\"", "Comment", {{"text", nasty}});
    graph.parameters.push_back({"höhe", 2, 0, 5, nasty});
    const Graph reread = must(graph_from_json(must(graph_to_json(graph))));
    EXPECT_EQ(reread.nodes[2].name, "it's \"mine\"");
    EXPECT_EQ(std::get<std::string>(reread.nodes[2].inputs[0].argument.value), nasty);
    EXPECT_EQ(reread.parameters[0].description, nasty);
    EXPECT_EQ(reread.parameters[0].max, 5);
}

TEST(Json, ReadsFilesAsPeopleSaveThem) {
    const std::u16string text =
        u"/* é */ {\"KARST\": 1, // \"x\r\n \"Nodes\": {\"Höhe 🗻\": {\"Type\": \"sdfplane\", "
        u"\"HEIGHT\": 4,},\r\n"
        u"\"out\": {\"type\": \"outputsdf\", \"sdf\": \"höhe 🗻.SDF\"}, /* last */ },}";
    for (const bool big_endian : {false, true}) {
        for (const std::u16string& marked : {text, u"\ufeff" + text}) {
            std::string bytes;
            for (const char16_t unit : marked) {
                bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
                bytes += static_cast<char>(big_endian ? unit : unit >> 8);
            }
            const Graph graph = must(graph_from_json(bytes));
            EXPECT_EQ(graph.nodes[0].name, "Höhe 🗻");
            EXPECT_EQ(sdf_at(*compiled(graph), {0, 5, 0}), 1);
        }
    }
    EXPECT_TRUE(graph_from_json("\xef\xbb\xbf{\"karst\": 1}"));
}

TEST(Errors, GiveTheLineOfBadSyntaxOrEncoding) {
    EXPECT_TRUE(fails_with(graph_from_json("{\"karst\": 1, /* a\nb */\n  \"nodes\" {}}", "a.json"),
                           {"a.json: line 3, column 11", "commas"}));
    EXPECT_TRUE(fails_with(graph_from_json("{\n\"h\xf6he\": 1}"), {"line 2", "UTF-8"}));
    EXPECT_TRUE(fails_with(graph_from_json(""), {"line 1", "not valid JSON"}));
    EXPECT_TRUE(fails_with(graph_from_json("{\"karst\": 1e999}"), {"line 1", "overflow"}));
    EXPECT_TRUE(fails_with(graph_from_json("{,}"), {"not valid JSON"}));
    EXPECT_TRUE(fails_with(graph_from_json(std::string(100'000, '[')), {"nest"}));
}

TEST(Errors, RefuseAMissingOrLaterVersion) {
    EXPECT_TRUE(fails_with(graph_from_json("{}"), {"\"karst\": 1"}));
    EXPECT_TRUE(fails_with(graph_from_json("{\"karst\": 2}"), {"format 2", "reads format 1"}));
}

TEST(Errors, OfferTheNearestName) {
    EXPECT_TRUE(fails_with(with_node(R"("type": "Multply")"),
                           {"test.json: node \"n\" (Multply)", "did you mean \"Multiply\""}));
    EXPECT_TRUE(fails_with(with_node(R"("type": "Noise2D", "octave": 2)"), {"mean \"octaves\""}));
    EXPECT_TRUE(
        fails_with(with_node(R"("type": "Noise2D", "noise": "perln")"), {"mean \"perlin\""}));
    EXPECT_TRUE(fails_with(with_node(R"("type": "Abs", "x": "ot")"), {"\"x\"", "mean \"out\""}));
    EXPECT_TRUE(fails_with(with_node(R"("type": "Curve", "curv": [[0, 1]])"), {"mean \"curve\""}));
    EXPECT_TRUE(fails_with(parse_nodes("", R"("paramters": {})"), {"mean \"parameters\""}));
    EXPECT_TRUE(fails_with(
        parse_nodes(R"("n": {"type": "Normalize"}, "m": {"type": "Abs", "x": "n.length"})"),
        {"node \"m\"", "mean \"len\""}));
}

TEST(Errors, CoverNodesThatFeedNothing) {
    EXPECT_TRUE(
        fails_with(parse_nodes(R"("spare": {"type": "Add", "c": 1})"), {"\"spare\"", "\"c\""}));
}

TEST(Errors, RefuseWhatIsSaidTwice) {
    EXPECT_TRUE(fails_with(with_node(R"("type": "Add", "a": 1, "A": 2)"), {"twice"}));
    EXPECT_TRUE(
        fails_with(parse_nodes(R"("n": {"type": "Add"}, "n": {"type": "Min"})"), {"rename"}));
    EXPECT_TRUE(
        fails_with(with_node(R"("type": "Noise2D", "period": 2, "frequency": 3)"), {"remove one"}));
    EXPECT_TRUE(
        fails_with(compile_nodes(R"("a": {"type": "OutputSDF"}, "b": {"type": "OutputSDF"})"),
                   {"node \"b\"", "remove one"}));
    EXPECT_TRUE(
        fails_with(compile_nodes(R"("a": {"type": "OutputWeight"}, "b": {"type": "OutputWeight"})"),
                   {"node \"b\"", "layer 0"}));
}

TEST(Errors, ShowTheChainOfACycle) {
    EXPECT_TRUE(
        fails_with(parse_nodes(R"("a": {"type": "Abs", "x": "c"}, "b": {"type": "Abs", "x": "a"},
                                          "c": {"type": "Abs", "x": "b"})"),
                   {"test.json", "cycle", R"("a" -> "b" -> "c" -> "a")", "remove"}));
    EXPECT_TRUE(fails_with(with_node(R"("type": "Expression", "expression": "n + 1")"), {"cycle"}));
}

TEST(Errors, NameBothTypesOfAMismatch) {
    EXPECT_TRUE(fails_with(with_node(R"("type": "GetPosition3D")"),
                           {"node \"out\"", "takes number", "given vector", "BreakVector"}));
    EXPECT_TRUE(
        fails_with(with_node(R"("type": "Noise2D", "period": "y")"), {"\"period\"", "mismatch"}));
    EXPECT_TRUE(
        fails_with(with_node(R"("type": "Noise2D", "noise": 3)"), {"mismatch", "\"perlin\""}));
    EXPECT_TRUE(fails_with(with_node(R"("type": "Add", "a": null)"), {"\"a\"", "write a number"}));
    EXPECT_TRUE(fails_with(with_node(R"("type": "Add", "a": "2")"), {"without quotes"}));
    EXPECT_TRUE(fails_with(with_node(R"("type": "Powi", "power": 2.5)"), {"whole number"}));
}

TEST(Errors, NameAMissingOrBadResource) {
    EXPECT_TRUE(fails_with(with_node(R"("type": "Curve")"),
                           {"node \"n\" (Curve)", "\"curve\" is missing"}));
    EXPECT_TRUE(fails_with(with_node(R"("type": "Image")"), {"\"image\" is missing"}));
    EXPECT_TRUE(
        fails_with(with_node(R"("type": "Curve", "curve": [])"), {"no points; add at least one"}));
    EXPECT_TRUE(
        fails_with(with_node(R"("type": "Curve", "curve": [[1, 0], [0, 1]])"), {"order of x"}));
    EXPECT_TRUE(fails_with(with_node(R"("type": "Image", "image": {"width": 16385, "height": 1})"),
                           {"16384"}));
    EXPECT_TRUE(
        fails_with(with_node(R"("type": "Noise3D", "octaves": 99)"), {"node \"n\"", "octaves"}));
    EXPECT_TRUE(
        fails_with(with_node(R"("type": "Noise3D", "period": 0)"), {"\"period\"", "above 0"}));
    EXPECT_TRUE(fails_with(compile_nodes(""), {"test.json", "add an OutputSDF"}));
}

TEST(Errors, GiveTheColumnInAnExpression) {
    const auto parse = [](const std::string& formula) {
        return check_graph(formula_graph(formula));
    };
    EXPECT_TRUE(fails_with(parse("1 + * 2"), {"node \"formula\"", "column 5", "a number"}));
    EXPECT_TRUE(fails_with(parse("(x + 1"), {"column 7", "\")\""}));
    EXPECT_TRUE(fails_with(parse("x + 1)"), {"column 6", "closes nothing"}));
    EXPECT_TRUE(fails_with(parse("x y"), {"column 3", "an operator"}));
    EXPECT_TRUE(fails_with(parse("1 + 2x"), {"column 5", "\"2x\""}));
    EXPECT_TRUE(fails_with(parse("é + sine(x)"), {"column 5", "mean \"sin\""}));
    EXPECT_TRUE(fails_with(parse("min(x)"), {"column 1", "give it 2"}));
    EXPECT_TRUE(fails_with(parse(""), {"column 1", "the end"}));
    EXPECT_TRUE(fails_with(parse("y - hight"), {"\"hight\""}));
    EXPECT_TRUE(parse(std::string(256, '(') + "x" + std::string(256, ')')));
    EXPECT_TRUE(fails_with(parse(std::string(100'000, '(')), {"column 257", "256 deep"}));
}

}  // namespace
}  // namespace karst::test
