// Anything solid in a shadow map, which keeps only the depth.
#include "precision.glsl"

void main() {}
