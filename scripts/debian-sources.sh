# Gets Debian's source packages, and leaves apt's own state as it is. For scripts to `source`.
# They set $folder, under which it keeps that state, and define fail().

# Runs one of apt's programs on a list of sources and a state of its own.
private_apt() {
    "$1" -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$folder/apt/sources" \
        -o Dir::State::Lists="$folder/apt/lists" -o Dir::Cache="$folder/apt/cache" \
        -o APT::Sandbox::User="$(id --user --name)" "${@:2}"
}

# The private list is the machine's, with source packages in place of binary ones.
has_source_index=false
fetch_source_index() {
    local main_list parts list
    $has_source_index && return
    eval "$(apt-config shell main_list Dir::Etc::SourceList/f parts Dir::Etc::SourceParts/d)"
    rm -rf "$folder/apt/sources"
    mkdir -p "$folder"/apt/{sources,lists/partial,cache}
    for list in "$main_list" "$parts"*.list "$parts"*.sources; do
        if [[ -r $list ]]; then
            sed -E '/^\s*deb-src\s/d; s/^\s*deb\s/deb-src /; s/^Types:.*/Types: deb-src/' "$list" \
                >"$folder/apt/sources/$(md5sum <<<"$list" | cut -c1-8).${list##*.}"
        fi
    done
    # Other vendors' repositories often have no sources, which does no harm.
    private_apt apt-get update -qq 2>"$folder/apt/update.log" || true
    has_source_index=true
}

# unpack_source PACKAGE FOLDER. Debian's revisions of one upstream version differ only by fixes.
# The newest is tried first, but a mirror may list it before it has the files.
unpack_source() {
    local name upstream version
    read -r name upstream < <(
        dpkg-query --show --showformat='${source:Package} ${source:Upstream-Version}\n' "$1")
    fetch_source_index
    for version in $(private_apt apt-cache showsrc --only-source "$name" |
        sed -n 's/^Version: //p' | sort --version-sort --reverse --unique); do
        [[ ${version#*:} == "$upstream"-* ]] || continue
        mkdir -p "$2/download"
        if (cd "$2/download" && private_apt apt-get source -qq --download-only --only-source \
            "$name=$version"); then
            dpkg-source --extract "$2/download/${name}_${version#*:}.dsc" "$2/source"
            echo "$name $version" >"$2/version"
            return
        fi
    done >"$2/fetch.log" 2>&1
    fail "cannot get the sources of $name $upstream; see $2/fetch.log and $folder/apt/update.log," \
        "or upgrade $1 if its version has left the archive"
}

# keep_license PACKAGE [COPYRIGHT_FILE]. Debian's file leaves out the text of common licences.
# It names the GPL only for tools and packaging, or as one of two choices, so that is not copied.
keep_license() {
    local copyright=${2:-/usr/share/doc/$1/copyright} name common
    name=$(dpkg-query --show --showformat='${source:Package}\n' "$1" | head -1)
    [[ -f $copyright ]] || fail "$copyright is missing; install $1 again, with its documents"
    cp "$copyright" "$folder/licenses/$name.txt"
    for common in /usr/share/common-licenses/*; do
        if [[ $common != *GPL* ]] && grep -qE "$common([^-[:alnum:]]|$)" "$copyright"; then
            cp "$common" "$folder/licenses/${common##*/}.txt"
        fi
    done
}

explain_licenses() {
    cat >"$folder/licenses/README.txt" <<'END'
These are the copyright files of the Debian packages that are linked in. Each covers a whole source
package, so it also names the licences of tools, tests and packaging that are not linked in. Where a
library offers a choice of licences, it is used under the one that is not the GPL.
END
}

# build_once PACKAGE RECIPE COMMAND... runs the command in a folder that has the package's sources
# in source/, unless it has been run with this recipe and this version before.
build_once() {
    local package=$1 work=$folder/work/$1 stamp=$folder/stamps/$1 recipe
    recipe="$(dpkg-query --show "$package") $2"
    if [[ -f $stamp && $(<"$stamp") == "$recipe" ]]; then
        return
    fi
    rm -rf "$work"
    mkdir -p "$work" "$folder"/{licenses,stamps}
    unpack_source "$package" "$work"
    echo "Building $(<"$work/version")"
    # In a condition, a shell would go on after an error. So it runs as a job.
    (cd "$work" && "${@:3}") >"$work/build.log" 2>&1 &
    wait $! || fail "$(<"$work/version") does not build; see $work/build.log"
    keep_license "$package" "$work/source/debian/copyright"
    rm -rf "$work"
    echo "$recipe" >"$stamp"
}

# configure_library SOURCE [CMAKE_ARGUMENT...] configures a static library in ./build.
# With a section for each function, the linker can drop those that are not called.
configure_library() {
    local flags="-O2 -DNDEBUG -ffunction-sections -fdata-sections -fmacro-prefix-map=$PWD/=/"
    cmake -S "$1" -B build -G Ninja -DCMAKE_BUILD_TYPE=Release \
        -DCMAKE_{C,CXX}_FLAGS_RELEASE="$flags" -DCMAKE_{C,CXX}_COMPILER_LAUNCHER=ccache \
        -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF \
        -DFETCHCONTENT_FULLY_DISCONNECTED=ON "${@:2}"
}

# How the libraries that karst::formats uses are configured. libtiff is built without the
# compressions that would each need one more library.
declare -A library_options=(
    [libpng-dev]="-DPNG_SHARED=OFF -DPNG_EXECUTABLES=OFF -DPNG_TESTS=OFF"
    [libtiff-dev]="$(echo -D{tiff-tools,tiff-tests,tiff-contrib,tiff-docs,cxx}=OFF \
        -D{jbig,jpeg,old-jpeg,lerc,libdeflate,lzma,webp}=OFF -D{zlib,zstd}=ON)"
    [libhwy-dev]="$(echo -DHWY_ENABLE_{CONTRIB,EXAMPLES,TESTS}=OFF)"
    [libtbb-dev]="$(echo -DTBB_{TEST,STRICT,ENABLE_IPO}=OFF -DTBBMALLOC_BUILD=OFF \
        -DTBB_DISABLE_HWLOC_AUTOMATIC_SEARCH=ON)"
    [libtinygltf-dev]=-DTINYGLTF_BUILD_LOADER_EXAMPLE=OFF
    [libimath-dev]=-DPYTHON=OFF
    [libopenexr-dev]="$(echo -DOPENEXR_{BUILD_TOOLS,INSTALL_EXAMPLES}=OFF)"
)
