#include <algorithm>
#include <map>
#include <set>

#include "core/src/fail.hpp"
#include "mesher/src/blocky/block_table.hpp"

namespace karst {
namespace {

using mesher::BlockEntry;
using mesher::BlockTable;

/// With air, and the stand-in for unknown types.
std::shared_ptr<BlockTable> start_table(std::uint16_t missing_texture) {
    const auto table = std::make_shared<BlockTable>();
    std::array<std::uint16_t, 6> textures{};
    textures.fill(missing_texture);
    table->entries = {{.form = mesher::Form::none, .collision = {}}, *mesher::bake({}, textures)};
    table->places = {0};
    return table;
}

}  // namespace

Result<BlockLibrary::Pointer> BlockLibrary::create(std::vector<BlockDefinition> blocks) {
    const StandardFloats standard_floats;
    BlockLibrary library;
    library.textures_ = {"missing"};
    library.materials_ = {{}};
    const std::shared_ptr<BlockTable> table = start_table(0);
    table->entries[1].is_known = false;
    std::map<std::string, std::uint16_t> texture_numbers{{"missing", 0}, {"", 0}};
    std::set<std::string> names{"air"};

    const auto add = [&](const BlockDefinition& block) -> Result<> {
        table->places.resize(std::max<std::size_t>(table->places.size(), block.id + 1), 1);
        if (table->places[block.id] != 1 || block.name.empty() ||
            !names.insert(lower_case(block.name)).second) {
            return fail(
                "its id ", block.id,
                " or its name is empty or taken; give it its own (0 and \"air\" are air's)");
        }
        std::array<std::uint16_t, 6> textures{};
        for (std::size_t side = 0; side < textures.size(); ++side) {
            const auto [known, is_new] =
                texture_numbers.try_emplace(block.textures[side], library.textures_.size());
            library.textures_.resize(library.textures_.size() + (is_new ? 1 : 0),
                                     block.textures[side]);
            textures[side] = known->second;
        }
        if (library.textures_.size() > 65536) {
            return fail("the library has more than 65536 textures; share some");
        }
        KARST_ASSIGN(BlockEntry entry, mesher::bake(block, textures));
        std::vector<BlockMaterial>& materials = library.materials_;
        const BlockMaterial material{block.material, block.opacity};
        entry.material = static_cast<std::uint32_t>(
            std::find(materials.begin(), materials.end(), material) - materials.begin());
        materials.resize(std::max<std::size_t>(materials.size(), entry.material + 1), material);
        if (!entry.hides_at(0)) {
            table->see_through.push_back(block.id);
        }
        table->has_surface_drops = table->has_surface_drops || entry.surface_drop > 0;
        table->places[block.id] = static_cast<std::uint32_t>(table->entries.size());
        table->entries.push_back(std::move(entry));
        return {};
    };
    for (const BlockDefinition& block : blocks) {
        KARST_TRY(within("block " + quote(block.name), add(block)));
    }
    std::sort(table->see_through.begin(), table->see_through.end());
    table->material_count = static_cast<std::uint32_t>(library.materials_.size());
    library.table_ = table;
    library.blocks_ = std::move(blocks);
    return std::make_shared<const BlockLibrary>(std::move(library));
}

BlockLibrary::Pointer BlockLibrary::plain() {
    const std::shared_ptr<BlockTable> table = start_table(0);
    table->textures_are_types = true;
    BlockLibrary library;
    library.materials_ = {{}};
    library.table_ = table;
    return std::make_shared<const BlockLibrary>(std::move(library));
}

const BlockDefinition* BlockLibrary::find(std::string_view name) const {
    const auto found =
        std::find_if(blocks_.begin(), blocks_.end(),
                     [&](const BlockDefinition& block) { return same_name(block.name, name); });
    return found != blocks_.end() ? &*found : nullptr;
}

std::span<const Box> BlockLibrary::collision_of(std::uint16_t type) const {
    return table()[type].collision;
}

bool BlockLibrary::are_opaque_cubes(std::uint16_t first, std::uint16_t last) const {
    const auto next =
        std::lower_bound(table_->see_through.begin(), table_->see_through.end(), first);
    return first > 0 && (next == table_->see_through.end() || *next > last);
}

BlockLibrary::Pointer BlockLibrary::for_collision() const {
    const StandardFloats standard_floats;
    std::vector<BlockDefinition> solids;
    for (const BlockDefinition& block : blocks_) {
        const std::vector<Box>& boxes = table()[block.id].collision;
        BlockDefinition& solid = solids.emplace_back(BlockDefinition{block.name, block.id});
        if (boxes != BlockEntry().collision) {
            solid.model = boxes;
            solid.joins = block.joins;
        }
    }
    return blocks_.empty() ? plain() : create(std::move(solids)).value();
}

}  // namespace karst
