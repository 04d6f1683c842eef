// Where edits are kept.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "karst/core/chunk_key.hpp"
#include "karst/core/result.hpp"

namespace karst {

/// Edits are stored in blocks of this many voxels a side, at every LOD.
inline constexpr int stored_block_size = 16;

struct Record {
    /// A block, or with the LOD max_lod_count, what belongs to the world as a whole.
    ChunkKey key;
    std::optional<std::string> bytes;  ///< Compressed already. None erases the record.
};

/// Records by key. Derive from it to keep edits in a database or on a server.
///
/// One terrain at a time writes to a store, one commit at a time. The other members are called
/// from many threads, during a commit too.
class Store {
public:
    virtual ~Store() = default;

    /// Nothing if there is no such record. One that cannot be read is an error.
    [[nodiscard]] virtual Result<std::optional<std::string>> read(const ChunkKey& key) const = 0;

    /// False only if no block of LOD 0 has a voxel in the box. It must answer at once.
    [[nodiscard]] virtual bool may_hold(const Box& box) const = 0;

    /// Stores all the records or none, and returns once they are durable.
    [[nodiscard]] virtual Result<> commit(std::span<const Record> records) = 0;
};

/// Keeps records compressed in memory, for as long as it lives.
[[nodiscard]] std::shared_ptr<Store> make_memory_store();

/// A player's edits on top of those that come with a game. Commits go to `upper`, whose blocks then
/// hide those of `base`; `base` is only read. A null base is empty, and a null upper is in memory.
[[nodiscard]] std::shared_ptr<Store> layer_stores(std::shared_ptr<const Store> base,
                                                  std::shared_ptr<Store> upper);

}  // namespace karst
