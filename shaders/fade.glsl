// Fading between LODs without blending.
//
// Each pixel has a fixed delay from 0 to 1, and shows the terrain as it was that share of the
// fade's duration ago. The chunks of any one moment form a whole surface. So every pixel sees
// exactly one surface, however many fades overlap.

// An 8 x 8 Bayer matrix: the bits of x ^ y and of y, interleaved and reversed.
float karst_fade_delay(vec2 pixel) {
    uint y = uint(pixel.y);
    uint mixed = uint(pixel.x) ^ y;
    uint rank = 0u;
    for (uint bit = 0u; bit < 3u; bit++) {
        rank = (rank << 2u) | (((mixed >> bit) & 1u) << 1u) | ((y >> bit) & 1u);
    }
    return (float(rank) + 0.5) / 64.0;
}

// `ages` holds the time since the chunk was hidden, or 0 if it was not, and the time since it was
// shown. Both are in durations of a fade, so (0, 1) is a chunk that is simply there.
bool karst_is_faded_out(vec2 pixel, vec2 ages) {
    float delay = karst_fade_delay(pixel);
    return delay < ages.x || delay >= ages.y;
}
