#include "integrations/godot/src/saves/edit_stores.hpp"

#include "integrations/godot/src/saves/paths.hpp"
#include "karst/streaming/save.hpp"

namespace karst::godot {
namespace {

constexpr const char* sculpted_name = "the terrain's sculpt";

MemoryFolder::Files read_files(const Variant& dictionary) {
    MemoryFolder::Files files;
    for (const Variant& name : dictionary.call("keys"_name).items()) {
        files[name.text()] = dictionary[name].byte_string();
    }
    return files;
}

}  // namespace

std::shared_ptr<Store> open_files(const std::string& name, const Variant& files) {
    const MemoryFolder::Files contents = read_files(files);
    if (contents.empty()) {
        return nullptr;
    }
    return value_of(open_save(std::make_shared<MemoryFolder>(name, contents), SaveAccess::read));
}

void EditStores::bind() {
    ScriptClass<EditStores>("KarstNativeStores")
        .method<&EditStores::open_to_play>("open_to_play", {"sculpted_files", "folder"})
        .method<&EditStores::open_to_sculpt>("open_to_sculpt", {"sculpted_files"})
        .method<&EditStores::get_sculpted_files>("get_sculpted_files");
}

std::shared_ptr<Store> EditStores::on_top_of(std::shared_ptr<const Store> worlds) const {
    return layer_stores(std::move(worlds), store_);
}

bool EditStores::open_to_play(const Variant& sculpted_files, const std::string& folder) {
    std::shared_ptr<Store> sculpted = open_files(sculpted_name, sculpted_files);
    store_ =
        layer_stores(std::move(sculpted),
                     folder.empty() ? make_memory_store() : value_of(open_save(path_of(folder))));
    return true;
}

bool EditStores::open_to_sculpt(const Variant& sculpted_files) {
    auto folder = std::make_shared<MemoryFolder>(sculpted_name, read_files(sculpted_files));
    store_ = value_of(open_save(folder));
    sculpted_folder_ = std::move(folder);
    return true;
}

Variant EditStores::get_sculpted_files() const {
    if (sculpted_folder_ == nullptr) {
        refuse("only the editor changes sculpted ground; in a game, set save_path");
    }
    // The terrain keeps the folder open, so a copy is compacted.
    const auto copy = std::make_shared<MemoryFolder>(sculpted_name, sculpted_folder_->files());
    Variant files = Variant::dictionary();
    if (value_of(compact_save(copy)).blocks > 0) {
        for (const auto& [name, bytes] : copy->files()) {
            files.set(name, Variant::bytes(std::as_bytes(std::span(bytes))));
        }
    }
    return files;
}

}  // namespace karst::godot
