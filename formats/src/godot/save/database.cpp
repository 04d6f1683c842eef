// The schema is that of godot_voxel's doc/source/specs/sqlite_format_v1.md. Version 0 lacks the
// column that says how a block's place is written, and always has the first way.
#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/save/saved_world.hpp"

#ifdef KARST_WITH_SQLITE

#include <sqlite3.h>

#include <map>

#include "core/src/os/path_text.hpp"
#include "core/src/os/paths.hpp"
#include "formats/src/godot/save/block_places.hpp"

namespace karst::formats::godot {
namespace {

using Database = std::shared_ptr<sqlite3>;

tl::unexpected<Error> refusal_of(sqlite3* database) {
    const int code = sqlite3_errcode(database);
    const char* const cause = sqlite3_errmsg(database);
    if (code == SQLITE_NOMEM) {
        throw std::bad_alloc();
    }
    if (code == SQLITE_BUSY || code == SQLITE_LOCKED) {
        return fail(ErrorCode::locked,
                    "another program is writing it; close the game or the editor");
    }
    if (code == SQLITE_ERROR || code == SQLITE_NOTADB) {
        return fail("it is not the database of a VoxelStreamSQLite (", printable(cause),
                    "); give that file");
    }
    return fail(code == SQLITE_CORRUPT ? ErrorCode::damaged : ErrorCode::other, "cannot read it (",
                printable(cause), "); check the file, or restore it");
}

class Query {
public:
    static Result<Query> prepare(sqlite3* database, const char* text) {
        sqlite3_stmt* statement = nullptr;
        if (sqlite3_prepare_v2(database, text, -1, &statement, nullptr) != SQLITE_OK) {
            return refusal_of(database);
        }
        return Query(statement);
    }

    void restart_with(std::int64_t parameter) {
        sqlite3_reset(statement_.get());
        sqlite3_bind_int64(statement_.get(), 1, parameter);
    }

    /// Returns whether there is one more row.
    Result<bool> next() {
        const int outcome = sqlite3_step(statement_.get());
        if (outcome != SQLITE_ROW && outcome != SQLITE_DONE) {
            return refusal_of(sqlite3_db_handle(statement_.get()));
        }
        return outcome == SQLITE_ROW;
    }

    [[nodiscard]] std::int64_t number(int column) const {
        return sqlite3_column_int64(statement_.get(), column);
    }

    [[nodiscard]] std::string_view bytes(int column) const {
        const auto* const data =
            static_cast<const char*>(sqlite3_column_blob(statement_.get(), column));
        return {data, static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column))};
    }

private:
    explicit Query(sqlite3_stmt* statement) : statement_(statement, sqlite3_finalize) {}

    std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)> statement_;
};

Result<Database> open_for_reading(const std::filesystem::path& file) {
    sqlite3* handle = nullptr;
    // A relative path that starts with "file:" would be taken for a URI.
    const std::string path = os::utf8_of(os::path_to_open(os::absolute_path(file)));
    const int outcome = sqlite3_open_v2(path.c_str(), &handle, SQLITE_OPEN_READONLY, nullptr);
    const Database database(handle, sqlite3_close);
    if (outcome != SQLITE_OK) {
        return refusal_of(handle);
    }
    // A view could run any query, for ever. One transaction keeps the rows as they are meanwhile.
    sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
    sqlite3_db_config(handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
    if (sqlite3_exec(handle, "BEGIN", nullptr, nullptr, nullptr) != SQLITE_OK) {
        return refusal_of(handle);
    }
    return database;
}

struct Schema {
    int block_size = 16;
    PlaceFormat places = PlaceFormat::bits_16;
};

Result<std::int64_t> read_meta(sqlite3* database, std::string_view column) {
    KARST_ASSIGN(Query query,
                 Query::prepare(database, concat("SELECT ", column, " FROM meta").c_str()));
    KARST_ASSIGN(const bool has_row, query.next());
    if (!has_row) {
        return fail(ErrorCode::damaged, "its table \"meta\" is empty; restore the file");
    }
    return query.number(0);
}

Result<Schema> read_schema(sqlite3* database) {
    KARST_ASSIGN(const std::int64_t version, read_meta(database, "version"));
    if (version != 0 && version != 1) {
        return fail(ErrorCode::newer_version, "it is of version ", version,
                    "; Karst reads 0 and 1");
    }
    KARST_ASSIGN(const std::int64_t shift, read_meta(database, "block_size_po2"));
    KARST_ASSIGN(const std::int64_t format,
                 version == 0 ? Result<std::int64_t>(0) : read_meta(database, "coordinate_format"));
    if (shift < 4 || shift > 6 || format < 0 || format > 3) {
        return fail(ErrorCode::damaged, "its block_size_po2 is ", shift,
                    " and its coordinate_format ", format,
                    "; they must be 4 to 6 and 0 to 3, so restore the file");
    }
    return Schema{1 << shift, static_cast<PlaceFormat>(format)};
}

struct Row {
    std::int64_t id = 0;
    Vec3i block{0};
};

Result<> visit_rows(sqlite3* database, int block_size, std::span<const Row> rows,
                    const SavedWorld::Visit& visit) {
    KARST_ASSIGN(Query query, Query::prepare(database, "SELECT vb FROM blocks WHERE rowid = ?"));
    SavedBlock block{.size = block_size};
    for (const Row& row : rows) {
        query.restart_with(row.id);
        KARST_TRY(query.next());
        const std::string place = concat("block ", row.block.x, ',', row.block.y, ',', row.block.z);
        if (const Result<> read = read_block(query.bytes(0), block); !read) {
            return fail(read.error().code, place, " is damaged (", read.error().message,
                        "); restore the file, or delete that row");
        }
        KARST_TRY(within(place, visit(block, Vec3d(row.block) * Vec3d(block_size))));
    }
    return {};
}

Result<SavedWorld> read_database(const std::filesystem::path& file) {
    KARST_ASSIGN(const Database database, open_for_reading(file));
    KARST_ASSIGN(const Schema schema, read_schema(database.get()));
    KARST_ASSIGN(Query query,
                 Query::prepare(database.get(),
                                "SELECT rowid, loc, length(vb), length(instances) FROM blocks"));
    std::map<ChunkKey, std::vector<Row>> by_region;
    SavedWorld world;
    for (;;) {
        KARST_ASSIGN(const bool has_row, query.next());
        if (!has_row) {
            break;
        }
        const bool is_number =
            schema.places == PlaceFormat::bits_16 || schema.places == PlaceFormat::bits_19;
        const std::optional<ChunkKey> place =
            is_number ? place_from_number(query.number(1), schema.places)
                      : place_from_bytes(query.bytes(1), schema.places);
        if (!place) {
            return fail(ErrorCode::damaged, "the place ", quote(query.bytes(1)),
                        " of a block cannot be read; restore the file, or delete that row");
        }
        world.has_instances = world.has_instances || query.number(3) > 0;
        if (place->lod == 0 && query.number(2) > 0) {
            by_region[{place->index >> 4}].push_back({query.number(0), place->index});
        }
    }
    for (auto& region : by_region) {
        world.parts.emplace_back([database, schema, file,
                                  rows = std::move(region.second)](const SavedWorld::Visit& visit) {
            return within(to_text(file),
                          visit_rows(database.get(), schema.block_size, rows, visit));
        });
    }
    return world;
}

}  // namespace

Result<SavedWorld> open_database(const std::filesystem::path& file) {
    return within(to_text(file), read_database(file));
}

}  // namespace karst::formats::godot

#else

karst::Result<karst::formats::godot::SavedWorld> karst::formats::godot::open_database(
    const std::filesystem::path& file) {
    return fail(to_text(file),
                ": this Karst was built without SQLite; configure with -DKARST_WITH_SQLITE=ON");
}

#endif
