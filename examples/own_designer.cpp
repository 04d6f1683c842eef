// The designer with a game's own nodes. Usage: example_own_designer WORLD.json
#include <iostream>

#include "designer/server/designer.hpp"
#include "karst/graph/custom_node.hpp"

int main(int argc, char** argv) {
    if (argc != 2) {
        std::cerr << "usage: example_own_designer WORLD.json\n";
        return 2;
    }
    const auto nodes = karst::make_custom_nodes(
        {{.name = "Dunes",
          .inputs = {{.name = "width",
                      .fallback = 40,
                      .description = "From crest to crest, in voxels.",
                      .usual = karst::Interval{4, 200}}},
          .lower =
              [](karst::NodeInputs& node) {
                  return abs(sin(node.position()[0] * 3.1416F / node.number("width")));
              },
          .description = "Ridges that run along z, from 0 to 1."}});

    const auto show_address = [](const std::string& url, const std::filesystem::path& /*file*/) {
        std::cout << url << std::endl;
    };
    const karst::Result<> ended = nodes.and_then([&](const auto& custom_nodes) {
        return karst::designer::run({.path = argv[1],
                                     .options = {.custom_nodes = custom_nodes},
                                     .on_listening = show_address});
    });
    if (!ended) {
        std::cerr << ended.error().message << '\n';
    }
    return ended ? 0 : 1;
}
