#include "editor/src/files/json_rewrite.hpp"

#include "editor/drafts.hpp"

namespace karst::test {
namespace {

using graph::Json;
using graph::JsonArray;
using graph::JsonObject;

std::string rewritten(const std::string& text, const std::string& wanted) {
    return must(
        editor::rewrite_json(text, must(graph::parse_json(text)), must(graph::parse_json(wanted))));
}

TEST(Rewriting, ChangesOnlyTheValueThatDiffers) {
    EXPECT_EQ(rewritten("// Top\n{ \"a\" :1.50e0, /* b */\n\t\"b\": [ 1,2 ,3 ], }\n",
                        R"({"a": 1.5, "b": [1, 7, 3]})"),
              "// Top\n{ \"a\" :1.50e0, /* b */\n\t\"b\": [ 1,7 ,3 ], }\n");
}

TEST(Rewriting, NewMembersTakeTheirNeighboursStyle) {
    EXPECT_EQ(
        rewritten("{\r\n\t\"a\": {\"x\": 1} // A\r\n}", R"({"a": {"x": 1, "y": 2}, "b": [3]})"),
        "{\r\n\t\"a\": {\"x\": 1, \"y\": 2}, // A\r\n\t\"b\": [3]\r\n}");
}

TEST(Rewriting, ARenamedMemberKeepsItsTextAndARemovedOneLeavesItsComments) {
    const std::string text = "{\n  // One\n  \"a\": [1,  2],\n  \"b\": 2, // Two\n  \"c\": 3\n}";
    EXPECT_EQ(rewritten(text, R"({"z": [1, 2], "b": 2, "c": 3})"),
              "{\n  // One\n  \"z\": [1,  2],\n  \"b\": 2, // Two\n  \"c\": 3\n}");
    EXPECT_EQ(rewritten(text, R"({"a": [1, 2], "c": 3})"),
              "{\n  // One\n  \"a\": [1,  2],\n  // Two\n  \"c\": 3\n}");
    EXPECT_EQ(rewritten(text, R"({"a": [1, 2], "b": 2})"),
              "{\n  // One\n  \"a\": [1,  2],\n  \"b\": 2 // Two\n}");
}

TEST(Rewriting, KeepsTheEncoding) {
    const auto in_utf16 = [](std::u16string_view text, bool is_big_endian) {
        std::string bytes;
        for (const char16_t unit : text) {
            bytes += {static_cast<char>(is_big_endian ? unit >> 8 : unit),
                      static_cast<char>(is_big_endian ? unit : unit >> 8)};
        }
        return bytes;
    };
    for (const bool is_big_endian : {false, true}) {
        EXPECT_EQ(rewritten(in_utf16(u"\ufeff{\"\u00e9\": 1} // \U0001F30B", is_big_endian),
                            R"({"\u00e9": "\ud83c\udf32"})"),
                  in_utf16(u"\ufeff{\"\u00e9\": \"\U0001F332\"} // \U0001F30B", is_big_endian));
    }
    EXPECT_EQ(rewritten("\xef\xbb\xbf[1]", "[2]"), "\xef\xbb\xbf[2]");
}

/// Writes values with numbered comments and odd spacing wherever JSON allows them.
class SloppyWriter {
public:
    explicit SloppyWriter(Dice& dice) : dice_(dice) {}

    std::string write(const Json& json) {
        const auto* const object = json.as<JsonObject>();
        const auto* const list = json.as<JsonArray>();
        if (object == nullptr && list == nullptr) {
            return graph::format_json_line(json);
        }
        std::string text = object != nullptr ? "{" : "[";
        const std::size_t count = object != nullptr ? object->size() : list->size();
        for (std::size_t i = 0; i < count; ++i) {
            text += blank();
            if (object != nullptr) {
                text += graph::format_json_line({(*object)[i].key}) + blank() + ':';
                text += blank();
            }
            text += write(object != nullptr ? (*object)[i].value : (*list)[i]);
            text += blank() + (i + 1 < count || dice_.one_in(4) ? "," : "");
        }
        return text + blank() + (object != nullptr ? '}' : ']');
    }

    int comments = 0;

private:
    std::string blank() {
        if (!dice_.one_in(4)) {
            return dice_.among(Texts{"", " ", "\n  ", "\r\n\t", "\n\n"});
        }
        const std::string mark = "<" + std::to_string(comments++) + "> \" ] , ";
        return dice_.one_in(2) ? " //" + mark + "/*\n" : "/*" + mark + "//\n*/";
    }

    Dice& dice_;
};

Json random_json(Dice& dice, int depth) {
    const int kind = dice.whole(depth == 3 ? 3 : 0, depth == 0 ? 2 : 5);
    const std::string word = dice.among(Texts{"a", "b", "c", "// no", "/* no", "q\"\\", ""});
    if (kind <= 2) {
        return kind == 0 ? Json{word} : kind == 1 ? Json{dice.whole(0, 9) / 4.0} : Json();
    }
    JsonObject object;
    JsonArray list;
    for (int count = dice.whole(0, 4); count > 0; --count) {
        list.push_back(random_json(dice, depth - 1));
        object.push_back({std::string(1, static_cast<char>('a' + dice.whole(0, 5))), list.back()});
    }
    return kind == 3 ? Json{list} : Json{object};
}

template <class Items>
void disturb_items(Items& items, Dice& dice, const typename Items::value_type& fresh) {
    if (!items.empty() && dice.one_in(3)) {
        items.erase(items.begin() + dice.whole(0, static_cast<int>(items.size()) - 1));
    }
    if (dice.one_in(3)) {
        items.insert(items.begin() + dice.whole(0, static_cast<int>(items.size())), fresh);
    }
    if (dice.one_in(6)) {
        std::reverse(items.begin(), items.end());
    }
}

void disturb(Json& json, Dice& dice) {
    if (dice.one_in(8)) {
        json = random_json(dice, 2);
    } else if (auto* const object = std::get_if<JsonObject>(&json.value)) {
        for (graph::JsonMember& member : *object) {
            disturb(member.value, dice);
        }
        disturb_items(*object, dice, {"new", random_json(dice, 2)});
    } else if (auto* const list = std::get_if<JsonArray>(&json.value)) {
        for (Json& item : *list) {
            disturb(item, dice);
        }
        disturb_items(*list, dice, random_json(dice, 2));
    }
}

TEST(Rewriting, AnyChangeReadsBackAndKeepsEveryCommentOnce) {
    Dice dice(3);
    for (int round = 0; round < 3000; ++round) {
        const Json before = random_json(dice, 3);
        SloppyWriter writer(dice);
        const std::string text = writer.write(before);
        ASSERT_EQ(must(editor::rewrite_json(text, before, before)), text);

        Json after = before;
        disturb(after, dice);
        SCOPED_TRACE(text + "\nto " + graph::format_json_line(after));
        const Result<std::string> result = editor::rewrite_json(text, before, after);
        ASSERT_TRUE(result);
        ASSERT_TRUE(must(graph::parse_json(*result)) == after) << *result;
        for (int comment = 0; comment < writer.comments; ++comment) {
            const std::string mark = "<" + std::to_string(comment) + ">";
            ASSERT_NE(result->find(mark), std::string::npos) << mark << " in " << *result;
            ASSERT_EQ(result->find(mark), result->rfind(mark)) << *result;
        }
    }
}

}  // namespace
}  // namespace karst::test
