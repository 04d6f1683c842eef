// A path that starts with \\?\ may have 32,767 characters, whatever the program's manifest and the
// registry say. But Windows then takes it as it is spelled. So each path is first made absolute,
// which also turns its slashes and resolves its dots, and only then gets the prefix.
#include "core/src/fail.hpp"
#include "core/src/hashing.hpp"
#include "core/src/os/paths.hpp"
#include "core/src/os/windows_calls.hpp"

namespace karst::os {
namespace {

namespace fs = std::filesystem;

constexpr std::wstring_view long_prefix = LR"(\\?\)";
constexpr std::wstring_view long_share_prefix = LR"(\\?\UNC\)";
constexpr std::wstring_view share_prefix = LR"(\\)";
constexpr std::wstring_view device_prefix = LR"(\\.\)";

/// For a call that returns the length that it wrote, or the room that it needs, or 0 if it fails.
template <class Call>
std::wstring text_from(const Call& call) {
    std::wstring text(MAX_PATH, 0);
    for (;;) {
        const DWORD length = call(text.data(), static_cast<DWORD>(text.size()));
        const bool has_fitted = length < text.size();
        text.resize(length);
        if (has_fitted) {
            return text;
        }
        text.push_back(0);
    }
}

/// Such a handle needs no rights, so no other program's hold on the file refuses it.
Handle open_to_ask(const fs::path& path) {
    return try_to_open(path, 0, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

/// Whether any other handle has the file open.
bool is_held(const fs::path& path) {
    const fs::path spelled = path_to_open(path);
    const HANDLE alone = CreateFileW(spelled.c_str(), GENERIC_READ, 0, nullptr, OPEN_EXISTING,
                                     FILE_ATTRIBUTE_NORMAL, nullptr);
    if (alone == INVALID_HANDLE_VALUE) {
        return GetLastError() == ERROR_SHARING_VIOLATION;
    }
    CloseHandle(alone);
    return false;
}

std::wstring without_long_prefix(const std::wstring& path) {
    if (path.starts_with(long_share_prefix)) {
        return std::wstring(share_prefix) + path.substr(long_share_prefix.size());
    }
    return path.starts_with(long_prefix) ? path.substr(long_prefix.size()) : path;
}

}  // namespace

PathKind kind_of(const fs::path& path) {
    const fs::path spelled = path_to_open(path);
    if (spelled.native().starts_with(device_prefix)) {
        return PathKind::other;
    }
    // These are the attributes of a link itself, which says whether it leads to a folder.
    const DWORD attributes = GetFileAttributesW(spelled.c_str());
    if (attributes == INVALID_FILE_ATTRIBUTES ||
        ((attributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 && open_to_ask(path) == nullptr)) {
        return PathKind::missing;
    }
    return (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? PathKind::folder : PathKind::file;
}

std::uint64_t stamp_of(const fs::path& path) {
    const Handle handle = open_to_ask(path);
    BY_HANDLE_FILE_INFORMATION facts{};
    if (handle == nullptr || GetFileInformationByHandle(handle.get(), &facts) == 0) {
        return 0;
    }
    return hash_of(facts.ftLastWriteTime.dwHighDateTime, facts.ftLastWriteTime.dwLowDateTime,
                   facts.nFileSizeHigh, facts.nFileSizeLow);
}

// A new file inherits its folder's rights, as the old one nearly always has.
void copy_permissions(const fs::path& /*from*/, const fs::path& /*to*/) {}

// The files of a cloud drive are reparse points too, but do not stand for another name.
bool is_link(const fs::path& path) {
    const Handle handle = try_to_open(path, 0, OPEN_EXISTING,
                                      FILE_FLAG_BACKUP_SEMANTICS | FILE_FLAG_OPEN_REPARSE_POINT);
    FILE_ATTRIBUTE_TAG_INFO tag{};
    return handle != nullptr &&
           GetFileInformationByHandleEx(handle.get(), FileAttributeTagInfo, &tag, sizeof tag) !=
               0 &&
           (tag.FileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
           IsReparseTagNameSurrogate(tag.ReparseTag) != 0;
}

// MinGW's std::filesystem::absolute() would turn \\server\share into a folder of the current drive.
fs::path absolute_path(const fs::path& path) {
    if (path.empty() || path.native().starts_with(long_prefix)) {
        return path;
    }
    const std::wstring whole = text_from([&](wchar_t* buffer, DWORD room) {
        return GetFullPathNameW(path.c_str(), room, buffer, nullptr);
    });
    return whole.empty() ? path : fs::path(whole);
}

fs::path canonical_path(const fs::path& path) {
    const fs::path whole = absolute_path(path);
    if (const Handle handle = open_to_ask(whole)) {
        const std::wstring final_path = text_from([&](wchar_t* buffer, DWORD room) {
            return GetFinalPathNameByHandleW(handle.get(), buffer, room, FILE_NAME_NORMALIZED);
        });
        // Some drivers, such as those of RAM disks, cannot answer.
        return final_path.empty() ? whole : fs::path(without_long_prefix(final_path));
    }
    return whole.has_filename() ? canonical_path(whole.parent_path()) / whole.filename() : whole;
}

fs::path path_to_open(const fs::path& path) {
    const std::wstring whole = absolute_path(path).native();
    if (whole.empty() || whole.starts_with(long_prefix) || whole.starts_with(device_prefix)) {
        return whole;
    }
    if (whole.starts_with(share_prefix)) {
        return std::wstring(long_share_prefix) + whole.substr(share_prefix.size());
    }
    return std::wstring(long_prefix) + whole;
}

std::FILE* open_to_read(const fs::path& path) {
    return _wfopen(path_to_open(path).c_str(), L"rb");
}

Result<std::vector<std::string>> list_folder(const fs::path& path) {
    if (kind_of(path) == PathKind::file) {
        return windows_failure(ERROR_DIRECTORY);
    }
    if (path.empty()) {
        return windows_failure(ERROR_PATH_NOT_FOUND);
    }
    std::wstring pattern = path_to_open(path).native();
    pattern += pattern.ends_with(L'\\') ? L"*" : L"\\*";

    std::vector<std::string> names;
    WIN32_FIND_DATAW entry{};
    const HANDLE first = FindFirstFileW(pattern.c_str(), &entry);
    if (first == INVALID_HANDLE_VALUE) {
        // An empty drive lacks even "." and "..".
        const DWORD code = GetLastError();
        if (code == ERROR_FILE_NOT_FOUND && os::exists(path)) {
            return names;
        }
        return windows_failure(code);
    }
    const std::unique_ptr<void, decltype(&FindClose)> search(first, FindClose);
    do {
        if (const std::wstring_view name = entry.cFileName; name != L"." && name != L"..") {
            names.push_back(to_utf8(name));
        }
    } while (FindNextFileW(search.get(), &entry) != 0);
    if (const DWORD code = GetLastError(); code != ERROR_NO_MORE_FILES) {
        return windows_failure(code);
    }
    return names;
}

Result<> make_folder(const fs::path& path) {
    const fs::path spelled = path_to_open(path);
    if (CreateDirectoryW(spelled.c_str(), nullptr) != 0) {
        return {};
    }
    const DWORD code = GetLastError();
    return kind_of(path) == PathKind::folder ? Result<>() : windows_failure(code);
}

// While any program has the target open, even sharing all rights, the error is "access denied".
Result<> rename_path(const fs::path& from, const fs::path& to) {
    DWORD flags = MOVEFILE_WRITE_THROUGH;
    if (kind_of(from) != PathKind::folder) {
        flags |= MOVEFILE_REPLACE_EXISTING;
    } else if (kind_of(to) == PathKind::folder) {
        KARST_TRY(remove_empty_folder(to));
    }
    const fs::path old_name = path_to_open(from);
    const fs::path new_name = path_to_open(to);
    const DWORD code = call_patiently({ERROR_SHARING_VIOLATION, ERROR_ACCESS_DENIED}, [&] {
        return MoveFileExW(old_name.c_str(), new_name.c_str(), flags) != 0;
    });
    return check_windows(code == ERROR_ACCESS_DENIED && is_held(to) ? ERROR_SHARING_VIOLATION
                                                                    : code);
}

// "Access denied" here may mean that it was deleted before, and stays until a reader closes it.
// That can take as long as the reader runs, so there is no use in waiting.
Result<> remove_file(const fs::path& path) {
    const fs::path spelled = path_to_open(path);
    return check_windows(call_patiently({ERROR_SHARING_VIOLATION},
                                        [&] { return DeleteFileW(spelled.c_str()) != 0; }));
}

// It is not empty until the files that were deleted from it have been closed.
Result<> remove_empty_folder(const fs::path& path) {
    const fs::path spelled = path_to_open(path);
    return check_windows(call_patiently({ERROR_SHARING_VIOLATION, ERROR_DIR_NOT_EMPTY},
                                        [&] { return RemoveDirectoryW(spelled.c_str()) != 0; }));
}

}  // namespace karst::os
