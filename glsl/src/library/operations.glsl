// The operations of a graph, where GLSL's own differ from them or leave a case undefined.

const float karst_graph_pi = 3.14159265;
const float karst_graph_largest_whole = 16777216.0;  // Up to here floats hold every whole number.

// If either is NaN, these give b.
float karst_graph_min(float a, float b) {
    return a < b ? a : b;
}

float karst_graph_max(float a, float b) {
    return a > b ? a : b;
}

float karst_graph_limit(float x, float low, float high) {
    return karst_graph_min(karst_graph_max(x, low), high);
}

float karst_graph_divide(float a, float b) {
    return b == 0.0 ? 0.0 : a / b;
}

float karst_graph_sqrt(float x) {
    return sqrt(karst_graph_max(x, 0.0));
}

float karst_graph_wrap(float x, float period) {
    return period == 0.0 ? 0.0 : x - period * floor(x / period);
}

float karst_graph_hermite(float x) {
    float t = karst_graph_limit(x, 0.0, 1.0);
    return min(t * t * (3.0 - (t + t)), 1.0);
}

// Makes any float finite. NaN becomes far air; its bits tell, since a driver may assume that
// comparisons never meet one.
float karst_graph_tame(float x) {
    bool is_nan = (floatBitsToUint(x) & 0x7fffffffu) > 0x7f800000u;
    return is_nan ? karst_graph_far : clamp(x, -karst_graph_far, karst_graph_far);
}

float karst_graph_smooth_min(float a, float b, float width) {
    float overlap = karst_graph_max(width - abs(b - a), 0.0);
    return karst_graph_min(a, b) - karst_graph_divide(overlap, width) * overlap * 0.25;
}

float karst_graph_mix(float a, float b, float t) {
    return t == 0.0 ? a : t == 1.0 ? b : a + t * (b - a);
}

float karst_graph_inside(vec3 point, vec3 low, vec3 high) {
    return float(all(greaterThanEqual(point, low)) && all(lessThanEqual(point, high)));
}

// It has the sign of a, and is exact for whole numbers of up to 32 bits.
float karst_graph_remainder(float a, float b) {
    if (b == 0.0) {
        return 0.0;
    }
    vec2 size = abs(vec2(a, b));
    bool is_whole = floor(size) == size && max(size.x, size.y) < 4294967296.0;
    float rest = is_whole ? float(uint(size.x) % uint(size.y))
                          : clamp(size.x - size.y * floor(size.x / size.y), 0.0, size.y);
    return a < 0.0 ? -rest : rest;
}

// Bitwise operations work on the 25 bits, with the sign, of a number's whole part.
int karst_graph_to_bits(float x) {
    return int(karst_graph_limit(x, -karst_graph_largest_whole, karst_graph_largest_whole - 1.0));
}

float karst_graph_from_bits(int bits) {
    return float((bits & 0xffffff) - (bits & 0x1000000));
}

float karst_graph_shift(float x, float count) {
    int bits = karst_graph_to_bits(x);
    int steps = clamp(karst_graph_to_bits(count), -31, 31);
    return karst_graph_from_bits(steps < 0 ? bits >> -steps : bits << steps);
}

// The multipliers and shifts are Chris Wellons's "lowbias32".
uint karst_graph_scramble(uint bits) {
    bits = (bits ^ (bits >> 16)) * 0x7feb352du;
    bits = (bits ^ (bits >> 15)) * 0x846ca68bu;
    return bits ^ (bits >> 16);
}

uint karst_graph_hash_input(float x) {
    uint bits = floatBitsToUint(karst_graph_tame(x));
    return bits == 0x80000000u ? 0u : bits;
}

float karst_graph_hash(float a, float b) {
    uint first = karst_graph_scramble(karst_graph_hash_input(a) + 0x9e3779b9u);
    return float(karst_graph_scramble(first ^ karst_graph_hash_input(b)) >> 8);
}

// A GPU's sine is good only from -pi to pi. A turn is taken off in two pieces, the first so short
// that its multiples are exact.
float karst_graph_within_turn(float angle) {
    float x = karst_graph_limit(angle, -karst_graph_largest_whole, karst_graph_largest_whole);
    float turns = floor(x * 0.159154943 + 0.5);
    return (x - turns * 6.28125) - turns * 0.00193530718;
}

// A Taylor series, measured from the axis or from the diagonal, whichever is nearer.
float karst_graph_atan2(float y, float x) {
    float ratio = karst_graph_divide(min(abs(x), abs(y)), max(abs(x), abs(y)));
    bool is_near_diagonal = ratio > 0.41421356;
    float t = is_near_diagonal ? (ratio - 1.0) / (ratio + 1.0) : ratio;
    float series = 0.0;
    for (int power = 15; power > 0; power -= 2) {
        series = 1.0 / float(power) - t * t * series;
    }
    float angle = t * series + (is_near_diagonal ? karst_graph_pi / 4.0 : 0.0);
    angle = abs(y) > abs(x) ? karst_graph_pi / 2.0 - angle : angle;
    angle = x < 0.0 ? karst_graph_pi - angle : angle;
    return y < 0.0 ? -angle : angle;
}

// As C's pow, except that 0 to a negative power is 0.
float karst_graph_pow(float x, float exponent) {
    if (x == 0.0) {
        return float(exponent == 0.0);
    }
    float size = exp2(exponent * log2(abs(x)));
    if (x > 0.0) {
        return size;
    }
    if (floor(exponent) != exponent) {
        return uintBitsToFloat(0x7fc00000u);
    }
    return fract(exponent * 0.5) != 0.0 ? -size : size;
}
