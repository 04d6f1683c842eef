#include "formats/src/layered_store.hpp"

#include "core/src/fail.hpp"

namespace karst::formats {
namespace {

/// No record is empty, so in the upper store an empty one stands for one that has been erased.
class LayeredStore final : public Store {
public:
    explicit LayeredStore(std::shared_ptr<const Store> base) : base_(std::move(base)) {}

    [[nodiscard]] Result<std::optional<std::string>> read(const ChunkKey& key) const override {
        KARST_ASSIGN(std::optional<std::string> record, upper_->read(key));
        if (!record) {
            return base_->read(key);
        }
        return record->empty() ? std::nullopt : std::move(record);
    }

    [[nodiscard]] bool may_hold(const Box& box) const override {
        return upper_->may_hold(box) || base_->may_hold(box);
    }

    [[nodiscard]] Result<> commit(std::span<const Record> records) override {
        return without_exceptions([&] {
            std::vector<Record> kept;
            kept.reserve(records.size());
            for (const Record& record : records) {
                kept.push_back({record.key, record.bytes.value_or("")});
            }
            return upper_->commit(kept);
        });
    }

private:
    std::shared_ptr<const Store> base_;
    std::shared_ptr<Store> upper_ = make_memory_store();
};

}  // namespace

std::shared_ptr<Store> with_edits_in_memory(std::shared_ptr<const Store> base) {
    return std::make_shared<LayeredStore>(std::move(base));
}

}  // namespace karst::formats
