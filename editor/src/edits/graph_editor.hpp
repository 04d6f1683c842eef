// The plain steps that the edits of one graph are made of.
#pragma once

#include "editor/src/analysis/analysis.hpp"
#include "editor/src/analysis/links.hpp"
#include "graph/src/document/unique_names.hpp"

namespace karst::editor {

/// It looks at the graph as it was before the edit, and changes a copy of its JSON.
class GraphEditor {
public:
    /// Fails if there is no such graph, or if it is in a foreign file.
    [[nodiscard]] static Result<GraphEditor> create(const Analysis& analysis, const std::string& id,
                                                    Changes& changes);

    // As it was

    [[nodiscard]] const Analysis& analysis() const { return *analysis_; }
    [[nodiscard]] const ReadGraph& read() const { return analysis_->read.graphs[index_]; }
    [[nodiscard]] const DraftGraph& outline() const { return analysis_->outline.graphs[index_]; }
    [[nodiscard]] const CustomNodes* custom_nodes() const {
        return read().graph->custom_nodes.get();
    }

    [[nodiscard]] Result<const DraftNode*> find_node(const std::string& name) const;
    /// Null if the graph declares none of that name.
    [[nodiscard]] const DraftParameter* find_parameter(const std::string& name) const;
    [[nodiscard]] Result<const DraftInput*> find_input(const PinName& name) const;
    [[nodiscard]] Result<const PinInfo*> find_output(const PinName& name) const;

    /// What a pin is given to link it to an output.
    [[nodiscard]] Result<Json> link_to(const PinName& output) const;

    /// A name like `wanted` that nothing in the graph has, and that is not given out again.
    [[nodiscard]] std::string claim_name(const std::string& wanted);

    /// For a name that a person gives. `old_name` is what the thing is called now, if anything.
    [[nodiscard]] Result<> check_new_name(const std::string& name, const std::string& old_name);

    // The copy

    [[nodiscard]] Changes& changes() const { return *changes_; }
    [[nodiscard]] Result<Json*> body() const { return changes_->at(read().place); }

    /// "nodes" or "parameters"; it is added if it is missing.
    [[nodiscard]] Result<Json*> section(std::string_view key) const;
    [[nodiscard]] Result<Json*> node(const std::string& name) const;

    /// The key under which the file gives a pin, or else the pin's name.
    [[nodiscard]] Result<std::string> key_of(const PinName& input) const;
    [[nodiscard]] Result<> set_input(const PinName& input, Json value) const;

    [[nodiscard]] Result<> set_position(const std::string& node, const glm::dvec2& position) const;
    [[nodiscard]] Result<> set_bypassed(const std::string& node, bool is_bypassed) const;

    /// Of a node or a parameter, with its layout. Links to it stay.
    [[nodiscard]] Result<> erase(const std::string& name) const;

    /// Calls `visit` for each link in the copy that meant a node or a parameter before the edit.
    using LinkVisitor =
        std::function<void(JsonMember& node, const LinkText& link, const std::string& target)>;
    [[nodiscard]] Result<> for_each_link(const LinkVisitor& visit) const;

private:
    GraphEditor(const Analysis& analysis, std::size_t index, Changes& changes);

    const Analysis* analysis_;
    std::size_t index_;
    Changes* changes_;
    graph::UniqueNames names_;
};

/// With the names taken that would hide an axis, or clash with a key of a call.
[[nodiscard]] graph::UniqueNames reserved_names();

/// Those of a document's "functions" are taken.
[[nodiscard]] graph::UniqueNames function_names(const Json& document);

/// In whole pixels.
[[nodiscard]] Json to_layout(const glm::dvec2& pixels);

}  // namespace karst::editor
