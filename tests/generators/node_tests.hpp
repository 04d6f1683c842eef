// Tests of what nodes compute. Nodes.AllHaveATestOfTheirValues finds them by node, and runs them.
#pragma once

#include "support/graphs.hpp"

namespace karst::test {

struct NodeTest {
    std::string name;
    std::set<std::string_view> types;  ///< The nodes whose values it checks.
    std::function<void()> run;
};

inline std::vector<NodeTest>& node_tests() {
    static std::vector<NodeTest> all;
    return all;
}

inline bool add_node_test(NodeTest test) {
    node_tests().push_back(std::move(test));
    return true;
}

}  // namespace karst::test

/// A TEST, followed by the types of the nodes whose values it checks.
#define NODE_TEST(suite, name, ...)                                               \
    void check_##suite##_##name();                                                \
    const bool is_added_##suite##_##name =                                        \
        add_node_test({#suite "." #name, {__VA_ARGS__}, check_##suite##_##name}); \
    TEST(suite, name) {                                                           \
        check_##suite##_##name();                                                 \
    }                                                                             \
    void check_##suite##_##name()
