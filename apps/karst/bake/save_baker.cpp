#include "bake/save_baker.hpp"

#include <random>
#include <thread>

#include "core/src/fail.hpp"
#include "karst/streaming/save.hpp"
#include "karst/terrain/terrain.hpp"
#include "streaming/src/blocks/block_codec.hpp"

namespace karst::cli {
namespace {

using streaming::EditBlock;

/// An empty store that keeps what is committed to it.
class Recorder final : public Store {
public:
    [[nodiscard]] Result<std::optional<std::string>> read(const ChunkKey& /*key*/) const override {
        return std::nullopt;
    }
    [[nodiscard]] bool may_hold(const Box& /*box*/) const override { return false; }
    [[nodiscard]] Result<> commit(std::span<const Record> given) override {
        records.assign(given.begin(), given.end());
        return {};
    }

    std::vector<Record> records;
};

/// Lays what the store has for a record over it.
Result<> keep_stored(const Store& store, Record& record) {
    if (record.key == streaming::WorldRecord::key) {
        KARST_ASSIGN(const std::optional<std::string> stored, store.read(record.key));
        record.bytes = stored ? stored : record.bytes;
        return {};
    }
    KARST_ASSIGN(const EditBlock::Pointer stored, streaming::load_block(store, record.key));
    if (stored != nullptr) {
        KARST_ASSIGN(const EditBlock::Pointer baked, streaming::decode_block(*record.bytes));
        record.bytes =
            streaming::encode(*streaming::patched(baked.get(), streaming::as_patch(*stored)));
    }
    return {};
}

}  // namespace

bool SaveBaker::is_baked(const VoxelRange& tile) const {
    const Result<std::shared_ptr<Store>> store = open_save(save_, SaveAccess::read);
    const ChannelSet channels = settings_.generator->channels();
    const std::size_t channel = channels.sdf && settings_.blocks.library == nullptr ? 0 : 1;
    for (const Vec3i& index : tile.cubes(streaming::block_shift)) {
        const EditBlock::Pointer block =
            store ? streaming::load_block(**store, {index}).value_or(nullptr) : nullptr;
        if (block == nullptr || block->channels[channel] == nullptr) {
            return false;
        }
        for (const Vec3i& voxel : tile& VoxelRange::cube(index, streaming::block_shift)) {
            if (!block->channels[channel]->mask.has(streaming::voxel_number(voxel))) {
                return false;
            }
        }
    }
    return true;
}

Result<std::shared_ptr<Store>> SaveBaker::wait_for_save() const {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(2);
    for (std::random_device random;;
         std::this_thread::sleep_for(std::chrono::milliseconds(random() % 40))) {
        Result<std::shared_ptr<Store>> store = open_save(save_);
        if (store || store.error().message.find("another writer") == std::string::npos ||
            std::chrono::steady_clock::now() > deadline) {
            return store;
        }
    }
}

Result<bool> SaveBaker::bake(const VoxelRange& tile) {
    if (is_baked(tile)) {
        return false;
    }
    const auto recorder = std::make_shared<Recorder>();
    TerrainSettings settings = settings_;
    settings.threading = {0};
    settings.edits.undo_bytes = 0;
    settings.save = {.store = recorder, .commit_on_close = false};
    KARST_ASSIGN(Terrain terrain, Terrain::create(settings));
    KARST_TRY(terrain.edit(Freeze{tile.box()}));
    KARST_TRY(terrain.commit_and_wait());

    const std::lock_guard lock(mutex_);
    KARST_ASSIGN(const std::shared_ptr<Store> store, wait_for_save());
    for (Record& record : recorder->records) {
        KARST_TRY(keep_stored(*store, record));
    }
    return store->commit(recorder->records).map([] { return true; });
}

}  // namespace karst::cli
