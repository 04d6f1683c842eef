// Channels: named values that any number of bounded providers contribute to.
//
// Each provider's node has a hidden output: the channel from that provider down. It is lowered once
// whoever asks, so a thousand providers that each read those below take a thousand steps.
#include <algorithm>

#include "core/src/text.hpp"
#include "graph/src/nodes/collected.hpp"

namespace karst::graph {
namespace {

constexpr std::uint32_t value_from_here = 3;
constexpr std::uint32_t covered_from_here = 4;

// The data of a query that has passed through a provider.
constexpr std::string_view channel_datum = "channel";
constexpr std::string_view rank_datum = "provider";

std::vector<Channel>::iterator find_channel(std::vector<Channel>& channels, std::string_view name) {
    return std::find_if(channels.begin(), channels.end(),
                        [&](const Channel& channel) { return same_name(channel.name, name); });
}

Value ask_from(NodeContext& node, std::size_t channel, std::size_t rank, std::uint32_t output) {
    const std::vector<Provider>& providers = node.collected().channels[channel].providers;
    if (rank >= providers.size()) {
        return Value::nothing();
    }
    return node.ask(providers[rank].node, output,
                    node.query()
                        .with(channel_datum, static_cast<float>(channel))
                        .with(rank_datum, static_cast<float>(rank)));
}

Value select_unified(NodeContext& node, Scalar condition, std::array<Value, 2> values,
                     std::string_view pin) {
    node.unify(std::array{pin, pin}, values);
    return select(condition, values[0], values[1]);
}

Value lower_provider(NodeContext& node) {
    const auto channel =
        static_cast<std::size_t>(node.datum(channel_datum, "QueryChannel").constant());
    const auto rank = static_cast<std::size_t>(node.datum(rank_datum, "QueryChannel").constant());
    const float widening = node.collected().channels[channel].providers[rank].widening;
    const Scalar inside =
        node.is_inside(node.query().position, extend_box(node.value("bounds"), widening));
    const Value own = node.output() == value_from_here ? node.value("value") : Scalar(1);
    if (inside.is_pending() || inside.is(1)) {
        return own;
    }
    return select_unified(
        node, inside,
        {own, ask_from(node, channel, rank + 1, static_cast<std::uint32_t>(node.output()))},
        "value");
}

Value lower_register(NodeContext& node) {
    if (node.output() >= value_from_here) {
        return lower_provider(node);
    }
    const std::string name = node.text("channel");
    const Provider provider{node.self(), node.path(), node.constant("priority"),
                            node.constant("smoothness", 0, far_distance)};
    if (node.output() == declare_step && !node.is_waiting()) {
        std::vector<Channel>& channels = node.collected().channels;
        const auto known = find_channel(channels, name);
        (known != channels.end() ? *known : channels.emplace_back(Channel{name}))
            .providers.push_back(provider);
    }
    return Scalar(0);
}

Value lower_query_channel(NodeContext& node) {
    std::vector<Channel>& channels = node.collected().channels;
    const std::string name = node.text("channel");
    const auto channel = find_channel(channels, name);
    if (channel == channels.end()) {
        return node.is_given("default")
                   ? node.value("default")
                   : node.fail(
                         concat("nothing provides the channel ", quote(name),
                                "; add a RegisterToChannel node, or give a \"default\"",
                                channels.empty() ? "" : "; " + suggest(name, names_of(channels))));
    }
    const auto index = static_cast<std::size_t>(channel - channels.begin());
    const Query query = node.query();
    const auto asker = query.data.find(channel_datum);
    const bool is_inside_provider =
        asker != query.data.end() && asker->second.is(static_cast<float>(index));
    std::size_t rank =
        is_inside_provider
            ? static_cast<std::size_t>(query.data.find(rank_datum)->second.constant()) + 1
            : 0;
    if (node.is_given("max_priority")) {
        const float limit = node.constant("max_priority");
        const auto lower = std::partition_point(
            channel->providers.begin(), channel->providers.end(),
            [&](const Provider& provider) { return provider.priority >= limit; });
        rank = std::max(rank, static_cast<std::size_t>(lower - channel->providers.begin()));
    }
    if (node.is_waiting()) {
        return Scalar::pending();
    }
    Value provided = ask_from(node, index, rank, value_from_here);
    if (!node.is_given("default")) {
        return provided;
    }
    return select_unified(node, ask_from(node, index, rank, covered_from_here).number(),
                          {provided, node.value("default")}, "default");
}

}  // namespace

void sort_providers(std::vector<Channel>& channels) {
    for (Channel& channel : channels) {
        std::sort(channel.providers.begin(), channel.providers.end(),
                  [](const Provider& a, const Provider& b) {
                      return std::tie(b.priority, b.path) < std::tie(a.priority, a.path);
                  });
        float widest = 0;
        for (Provider& provider : channel.providers) {
            provider.widening = widest;
            widest = std::max(widest, provider.smoothness);
        }
    }
}

void add_channel_nodes(NodeRegistry& registry) {
    registry.start_group("Channels");
    const PinInfo channel = required("channel", PinType::text);
    registry.add_execution(
        "RegisterToChannel",
        "Provides a channel's value within `bounds`. The highest `priority` wins, and then the "
        "last name. `smoothness` widens the bounds of the providers below.",
        {channel, generic("value"), typed("bounds", PinType::box), constant("priority", 0),
         constant("smoothness", 0)},
        lower_register, true);
    registry
        .add("QueryChannel",
             "The value of the highest provider here, or of the highest below `max_priority`. In a "
             "provider "
             "of the same channel, that of the next one down. Where there is none: `default`, 0 or "
             "air.",
             {channel, constant("max_priority", 0), generic("default")}, lower_query_channel)
        .gives(PinType::any);
}

}  // namespace karst::graph
