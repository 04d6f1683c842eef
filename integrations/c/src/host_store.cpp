#include "integrations/c/src/host_store.hpp"

#include "integrations/c/src/calls.hpp"

namespace karst::capi {
namespace {

class HostStore final : public Store {
public:
    HostStore(const karst_store& given, std::shared_ptr<const HostContext> context)
        : given_(given), context_(std::move(context)) {}

    [[nodiscard]] Result<std::optional<std::string>> read(const ChunkKey& key) const override {
        return ask([&](karst_reply* reply) {
            given_.read(context_->pointer, to_c_key(key).data(), reply);
        });
    }

    [[nodiscard]] bool may_hold(const Box& box) const override {
        const karst_box plain = to_c_box(box);
        const HostCallback callback;
        return given_.may_hold == nullptr || given_.may_hold(context_->pointer, &plain) != 0;
    }

    [[nodiscard]] Result<> commit(std::span<const Record> records) override {
        std::vector<karst_record> plain;
        plain.reserve(records.size());
        for (const Record& record : records) {
            const Vec3i& index = record.key.index;
            plain.push_back({{index.x, index.y, index.z, record.key.lod},
                             record.bytes ? record.bytes->data() : nullptr,
                             record.bytes ? record.bytes->size() : 0});
        }
        KARST_TRY(ask([&](karst_reply* reply) {
            given_.commit(context_->pointer, plain.data(), plain.size(), reply);
        }));
        return {};
    }

private:
    karst_store given_;
    std::shared_ptr<const HostContext> context_;
};

}  // namespace

Result<std::shared_ptr<Store>> wrap_store(const karst_store& given, HostContexts& contexts) {
    if (given.read == nullptr || given.commit == nullptr) {
        return fail("the store lacks the function `read` or `commit`; give both");
    }
    return std::make_shared<HostStore>(given, contexts.add(given));
}

}  // namespace karst::capi
