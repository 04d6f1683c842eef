// Godot resources, and the references between them.
#pragma once

#include <filesystem>
#include <glm/vec2.hpp>
#include <map>
#include <memory>
#include <span>
#include <unordered_map>

#include "core/src/fail.hpp"
#include "formats/src/godot/text_format.hpp"
#include "formats/src/godot/uid_index.hpp"
#include "karst/core/coordinates.hpp"
#include "karst/formats/file_source.hpp"

namespace karst::formats::godot {

struct File {
    std::filesystem::path path;
    std::vector<Section> sections;
    std::unordered_map<std::string, const Section*> inner;     ///< sub_resource, by id.
    std::unordered_map<std::string, const Section*> external;  ///< ext_resource, by id.
};

/// Reads properties into settings, and remembers the first that is of the wrong kind. An omitted
/// property leaves its setting as it is.
class Properties {
public:
    explicit Properties(const Value& dictionary) : dictionary_(dictionary) {}

    void read(std::string_view name, float& number);
    void read(std::string_view name, int& number);
    void read(std::string_view name, bool& flag);
    void read(std::string_view name, glm::vec2& vector);
    void read(std::string_view name, Vec3& vector);

    /// For a property that counts through `choices`.
    template <class T>
    void read(std::string_view name, T& setting, std::initializer_list<T> choices) {
        if (const int index = read_index(name, choices.size()); index >= 0) {
            setting = choices.begin()[index];
        }
    }

    /// For a property that counts as the enumerators do, up to `last`.
    template <class Enum>
    void read_enum(std::string_view name, Enum& setting, Enum last) {
        if (const int index = read_index(name, static_cast<std::size_t>(last) + 1); index >= 0) {
            setting = static_cast<Enum>(index);
        }
    }

    void refuse(std::string_view name, std::string_view remedy);
    [[nodiscard]] const Result<>& result() const { return result_; }

private:
    /// -1 if it is absent or wrong.
    int read_index(std::string_view name, std::size_t count);
    void read_numbers(std::string_view name, std::span<float> numbers);

    const Value& dictionary_;
    Result<> result_;
};

struct Resource {
    const File* file = nullptr;
    const Section* section = nullptr;  ///< Null for a file that is not Godot's, such as a PNG.
    std::filesystem::path path;
    std::string type;
    std::string name;  ///< For messages: its file, or its id.

    [[nodiscard]] const Value& properties() const;
    [[nodiscard]] const Value& operator[](std::string_view key) const { return properties()[key]; }
};

/// The folder that "res://" stands for in a file.
[[nodiscard]] std::optional<std::filesystem::path> project_folder(
    const FileSource& source, const std::filesystem::path& file);

/// Reads each file once, and keeps it while its resources are in use.
class Project {
public:
    explicit Project(FileSource source) : source_(std::move(source)) {}

    [[nodiscard]] const FileSource& source() const { return source_; }

    [[nodiscard]] Result<const File*> open(const std::filesystem::path& path);
    [[nodiscard]] bool has_opened(const std::filesystem::path& path) const;

    /// The resource that a .tres file is.
    [[nodiscard]] static Result<Resource> main_resource(const File& file);

    /// What the entry `key` of `dictionary`, in `file`, refers to. With `types`, it must be one.
    [[nodiscard]] Result<Resource> follow(const File& file, const Value& dictionary,
                                          std::string_view key,
                                          std::initializer_list<std::string_view> types);

    /// What a value such as ExtResource("1") in `file` refers to.
    [[nodiscard]] Result<Resource> dereference(const File& file, const Value& reference);

    /// The file that a path in `file` means. `uid` may be empty.
    [[nodiscard]] Result<std::filesystem::path> locate(const File& file, std::string_view path,
                                                       std::string_view uid = {});

    /// Warnings about the files opened so far.
    [[nodiscard]] const std::vector<std::string>& stray_texts() const { return stray_texts_; }

private:
    Result<Resource> resource_at(const std::filesystem::path& path, const std::string& type);

    FileSource source_;
    std::map<std::filesystem::path, std::unique_ptr<File>> files_;
    std::map<std::filesystem::path, UidIndex> uid_indexes_;  ///< By project.
    std::vector<std::string> stray_texts_;
};

}  // namespace karst::formats::godot
