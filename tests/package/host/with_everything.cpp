// Needs the libraries behind karst::formats and karst::navigation to link.
#include "karst/formats/mesh_files.hpp"
#include "karst/formats/world_file.hpp"
#include "karst/navigation/nav_mesh.hpp"

int main(int argc, char** argv) {
    const bool works = argc == 2 && karst::load_world(argv[1]) && karst::NavMesh::create();
    return works && !karst::load_mesh("nothing.glb") ? 0 : 1;
}
