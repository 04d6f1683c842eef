// TinyGLTF's own code, where there is only its header and no library.
#define TINYGLTF_IMPLEMENTATION
#include <tiny_gltf.h>
