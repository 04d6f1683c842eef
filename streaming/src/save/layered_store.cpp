#include "core/src/fail.hpp"
#include "karst/streaming/store.hpp"
#include "streaming/src/blocks/block_codec.hpp"

namespace karst {
namespace {

class LayeredStore final : public Store {
public:
    LayeredStore(std::shared_ptr<const Store> base, std::shared_ptr<Store> upper)
        : base_(std::move(base)), upper_(std::move(upper)) {}

    [[nodiscard]] Result<std::optional<std::string>> read(const ChunkKey& key) const override {
        Result<std::optional<std::string>> record = upper_->read(key);
        if (record && !record->has_value()) {
            return base_->read(key);
        }
        return record;
    }

    [[nodiscard]] bool may_hold(const Box& box) const override {
        return upper_->may_hold(box) || base_->may_hold(box);
    }

    [[nodiscard]] Result<> commit(std::span<const Record> records) override {
        return without_exceptions([&]() -> Result<> {
            std::vector<Record> kept(records.begin(), records.end());
            for (Record& record : kept) {
                if (!record.bytes) {
                    KARST_ASSIGN(record.bytes, cover_for(record.key));
                }
            }
            return upper_->commit(kept);
        });
    }

private:
    /// Erasing a record would let the base's show through, so one that holds nothing covers it.
    [[nodiscard]] Result<std::optional<std::string>> cover_for(const ChunkKey& key) const {
        KARST_ASSIGN(const std::optional<std::string> below, base_->read(key));
        if (!below) {
            return std::nullopt;
        }
        return key == streaming::WorldRecord::key ? streaming::encode(streaming::WorldRecord{})
                                                  : streaming::encode(streaming::EditBlock{});
    }

    std::shared_ptr<const Store> base_;
    std::shared_ptr<Store> upper_;
};

}  // namespace

std::shared_ptr<Store> layer_stores(std::shared_ptr<const Store> base,
                                    std::shared_ptr<Store> upper) {
    if (upper == nullptr) {
        upper = make_memory_store();
    }
    if (base == nullptr) {
        return upper;
    }
    return std::make_shared<LayeredStore>(std::move(base), std::move(upper));
}

}  // namespace karst
