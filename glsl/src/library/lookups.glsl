// Curves and images. `start` is where one's first number is in the table.

float karst_graph_lerp(float a, float b, float t) {
    return a + t * (b - a);
}

float karst_graph_curve(float x, int start, int count, float low, float high) {
    float place = karst_graph_limit((x - low) / (high - low), 0.0, 1.0) * float(count - 1);
    int before = int(place);
    return karst_graph_lerp(karst_graph_read(start + before),
                            karst_graph_read(start + min(before + 1, count - 1)), fract(place));
}

struct karst_graph_Image {
    int start;
    ivec2 size;
    bool repeats;
};

float karst_graph_pixel(karst_graph_Image image, ivec2 pixel) {
    ivec2 inside = clamp(pixel, ivec2(0), image.size - 1);
    if (image.repeats) {
        // The operator % is undefined below 0, so whole images are added first.
        inside = (pixel + image.size * (0x2000000 / image.size)) % image.size;
    }
    return karst_graph_read(image.start + inside.y * image.size.x + inside.x);
}

vec2 karst_graph_within_pixels(vec2 point) {
    float farthest = karst_graph_largest_whole - 4.0;
    return vec2(karst_graph_limit(point.x, -farthest, farthest),
                karst_graph_limit(point.y, -farthest, farthest));
}

// It truncates towards zero.
float karst_graph_image_nearest(karst_graph_Image image, vec2 point) {
    return karst_graph_pixel(image, ivec2(karst_graph_within_pixels(point)));
}

float karst_graph_image_bilinear(karst_graph_Image image, vec2 point) {
    vec2 corner = floor(karst_graph_within_pixels(point));
    vec2 share = clamp(point - corner, 0.0, 1.0);
    vec2 rows;
    for (int row = 0; row < 2; ++row) {
        ivec2 left = ivec2(corner) + ivec2(0, row);
        rows[row] = karst_graph_lerp(karst_graph_pixel(image, left),
                                     karst_graph_pixel(image, left + ivec2(1, 0)), share.x);
    }
    return karst_graph_lerp(rows.x, rows.y, share.y);
}

// A uniform cubic B-spline, by de Boor's steps.
float karst_graph_spline(vec4 taps, float t) {
    vec3 thirds = taps.xyz + (t + vec3(2.0, 1.0, 0.0)) / 3.0 * (taps.yzw - taps.xyz);
    vec2 halves = thirds.xy + (t + vec2(1.0, 0.0)) * 0.5 * (thirds.yz - thirds.xy);
    return karst_graph_lerp(halves.x, halves.y, t);
}

float karst_graph_image_smooth(karst_graph_Image image, vec2 point) {
    vec2 corner = floor(karst_graph_within_pixels(point));
    vec2 share = clamp(point - corner, 0.0, 1.0);
    vec4 rows;
    for (int row = 0; row < 4; ++row) {
        vec4 taps;
        for (int column = 0; column < 4; ++column) {
            taps[column] = karst_graph_pixel(image, ivec2(corner) + ivec2(column, row) - 1);
        }
        rows[row] = karst_graph_spline(taps, share.x);
    }
    return karst_graph_spline(rows, share.y);
}
