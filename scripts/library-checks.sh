# Checks what a built library needs and gives. For scripts to `source`; they define fail().

functions_of_karst_h() {
    cat integrations/c/include/karst/*.h | tr '\n' ' ' |
        grep -oE 'KARST_API [a-z_0-9* ]+ karst_[a-z_0-9]+\(' | grep -oE 'karst_[a-z_0-9]+\($' | tr -d '('
}

# check_exports LIBRARY EXPECTED FOUND. Both lists have a name on each line.
check_exports() {
    local differences
    differences=$(comm -3 <(sort <<<"$2") <(sort <<<"$3") | xargs | cut -c1-300)
    [[ -z $differences ]] || fail "$1 lacks these exports, or should not have them: $differences;" \
        "see karst_configure_plugin in cmake/karst_targets.cmake"
}

# check_dll FILE EXPORTS, for a DLL or a program.
check_dll() {
    # Not for the whole script, since ccache tells locales apart.
    local -x LC_ALL=C
    local headers needed extra
    headers=$(x86_64-w64-mingw32-objdump --private-headers "$1")
    needed=$(sed -n 's/^\s*DLL Name: //p' <<<"${headers}" | tr '[:upper:]' '[:lower:]')
    extra=$(grep -vxE '(advapi32|kernel32|msvcrt|shell32|user32|ws2_32)\.dll' <<<"$needed" | xargs || true)
    [[ -z $extra ]] || fail "$1 needs $extra, which a player may lack; link each statically"
    check_exports "$1" "$2" "$(sed -nE '/Ordinal.Name Pointer. Table/,/^$/s/^\s*\[ *[0-9]+\] //p' <<<"$headers")"
    echo "${1##*/} needs only Windows' own $(xargs <<<"$needed")"
}

# check_elf LIBRARY EXPORTS [TOOL_PREFIX], for a Linux library with its own copies of the others.
check_elf() {
    local -x LC_ALL=C
    local library=$1 tools=${3:-} dynamic extra
    dynamic=$("${tools}readelf" --dynamic "$library")

    extra=$(sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p' <<<"$dynamic" |
        grep -vE '^(libc|libm|libstdc\+\+|libgcc_s|ld-linux-[a-z0-9-]*)\.so' | xargs || true)
    [[ -z $extra ]] || fail "$library needs $extra, which a player may lack;" \
        "add each to scripts/static-libraries and cmake/static_libraries.cmake"

    # A symbol without a version is not the runtimes', so the host's own zlib or libpng could answer.
    extra=$("${tools}nm" --dynamic --undefined-only "$library" |
        awk '$1 == "U" && $2 !~ /@(GLIBC|GLIBCXX|CXXABI|GCC)_/ { print $2 }' | head | xargs)
    [[ -z $extra ]] || fail "$library leaves $extra undefined; link the archive that has them"

    check_exports "$library" "$2" \
        "$("${tools}nm" --dynamic --defined-only --format=just-symbols "$library")"

    grep -q NODELETE <<<"$dynamic" ||
        fail "$library could be unloaded under TBB's threads; link it with -z nodelete"

    echo "${library##*/} needs only the C and C++ runtimes:" \
        "$(newest_version "$library" "$tools" GLIBC), $(newest_version "$library" "$tools" GLIBCXX)"
}

newest_version() {
    "$2readelf" --version-info "$1" | grep -oE "$3_[0-9.]+" | sort --version-sort | tail -1
}

# check_no_cryptography FILE. A Raspberry Pi 4 lacks these instructions, and qemu's Cortex-A72 has them.
check_no_cryptography() {
    local found
    found=$(aarch64-linux-gnu-objdump --disassemble --no-show-raw-insn "$1" |
        grep -cE '\s(aes(e|d|mc|imc)|sha(1|256)[a-z0-9]+)\s|\spmull2?\s+v[0-9]+\.1q' || true)
    ((found == 0)) || fail "$1 has $found instructions of Arm's cryptography extension;" \
        "see core/src/simd_targets.hpp"
}
