// One octave of OpenSimplex2 or OpenSimplex2S: a sum of terms, one for each lattice point in reach.

struct karst_graph_Term2 {
    uint hash;
    vec2 offset;   // From the lattice point to the sample.
    float weight;  // 0 out of reach.
};

struct karst_graph_Term3 {
    uint hash;
    vec3 offset;
    float weight;
};

float karst_graph_weight(float falloff) {
    float square = max(falloff, 0.0) * max(falloff, 0.0);
    return square * square;
}

// Of the lattice point that is `corner` from the lowest corner of the sample's cell.
karst_graph_Term2 karst_graph_term(vec2 point, uint seed, ivec2 corner, float reach_squared) {
    vec2 skewed = point - floor(point) - vec2(corner);
    vec2 offset = skewed - (skewed.x + skewed.y) * 0.211324865;
    return karst_graph_Term2(karst_graph_hash_at(seed, ivec2(floor(point)) + corner), offset,
                             karst_graph_weight(reach_squared - dot(offset, offset)));
}

// The corners of the triangle that holds the sample.
karst_graph_Term2[3] karst_graph_simplex_terms(vec2 point, uint seed) {
    vec2 t = point - floor(point);
    return karst_graph_Term2[3](
        karst_graph_term(point, seed, ivec2(0), 0.5), karst_graph_term(point, seed, ivec2(1), 0.5),
        karst_graph_term(point, seed, t.y > t.x ? ivec2(0, 1) : ivec2(1, 0), 0.5));
}

float karst_graph_simplex(vec2 point, uint seed) {
    karst_graph_Term2 terms[3] = karst_graph_simplex_terms(point, seed);
    float sum = 0.0;
    for (int i = 0; i < 3; ++i) {
        sum += terms[i].weight * karst_graph_ramp(terms[i].hash, terms[i].offset);
    }
    return sum * 99.8368545;
}

// The ends of the cell's short diagonal, and on each axis one neighbour of the nearer end.
float karst_graph_smooth_simplex(vec2 point, uint seed) {
    vec2 t = point - floor(point);
    ivec2 nearer = ivec2(t.x + t.y > 1.0 ? 1 : 0);
    vec2 from_end = t - vec2(nearer);
    ivec2 lead = 2 * ivec2(greaterThan(2.0 * from_end, from_end.yx)) - 1;
    ivec2 corners[4] = ivec2[4](ivec2(0), ivec2(1), nearer + ivec2(lead.x, 0),
                                nearer + ivec2(0, lead.y));
    float sum = 0.0;
    for (int i = 0; i < 4; ++i) {
        karst_graph_Term2 term = karst_graph_term(point, seed, corners[i], 2.0 / 3.0);
        sum += term.weight * karst_graph_ramp(term.hash, term.offset);
    }
    return sum * 18.2419619;
}

// A 3D lattice is two cubic grids. The points of the second lie at the centres of the first's
// cells, and go by each cell's highest corner.
struct karst_graph_GridPoint {
    uint seed;
    ivec3 index;
    vec3 offset;  // To the sample.
    ivec3 side;   // 1 or -1 on each axis: towards the sample.
};

// Of the point that is a step towards the sample along each of `axes`.
karst_graph_Term3 karst_graph_term(karst_graph_GridPoint from, ivec3 axes, float reach_squared) {
    ivec3 move = axes * from.side;
    vec3 offset = from.offset - vec3(move);
    return karst_graph_Term3(karst_graph_hash_at(from.seed, from.index + move), offset,
                             karst_graph_weight(reach_squared - dot(offset, offset)));
}

// The point of the second grid that is nearest to the sample, from that of the first.
karst_graph_GridPoint karst_graph_centre_beside(karst_graph_GridPoint corner, uint seed) {
    return karst_graph_GridPoint(seed, corner.index + max(corner.side, 0),
                                 corner.offset - 0.5 * vec3(corner.side), -corner.side);
}

ivec3 karst_graph_longest_axis(vec3 offset) {
    vec3 gap = abs(offset);
    return gap.z > max(gap.x, gap.y) ? ivec3(0, 0, 1) : gap.y > gap.x ? ivec3(0, 1, 0) : ivec3(1, 0, 0);
}

// The two nearest points of each grid.
karst_graph_Term3[4] karst_graph_simplex_terms(vec3 point, uint seed, uint second_seed) {
    vec3 whole = karst_graph_nearest_whole(point);
    ivec3 side = 1 - 2 * ivec3(lessThan(point - whole, vec3(-2.98023224e-8)));
    karst_graph_GridPoint corner = karst_graph_GridPoint(seed, ivec3(whole), point - whole, side);
    karst_graph_GridPoint centre = karst_graph_centre_beside(corner, second_seed);
    return karst_graph_Term3[4](
        karst_graph_term(corner, ivec3(0), 0.6),
        karst_graph_term(corner, karst_graph_longest_axis(corner.offset), 0.6),
        karst_graph_term(centre, ivec3(0), 0.6),
        karst_graph_term(centre, karst_graph_longest_axis(centre.offset), 0.6));
}

float karst_graph_term_value(karst_graph_Term3 term) {
    return term.weight * karst_graph_ramp(term.hash, term.offset);
}

float karst_graph_simplex(vec3 point, uint seed) {
    karst_graph_Term3 terms[4] = karst_graph_simplex_terms(point, seed, ~seed);
    float sum = 0.0;
    for (int i = 0; i < 4; ++i) {
        sum += karst_graph_term_value(terms[i]);
    }
    return sum * 32.6942825;
}

// The nearest point of each grid and, for each axis, the one a step along it or else the one a step
// along both others. Where both grids' steps along an axis are in reach, the second's is left out.
float karst_graph_smooth_simplex(vec3 point, uint seed) {
    vec3 t = point - floor(point);
    ivec3 upper = ivec3(greaterThanEqual(t, vec3(0.5)));
    karst_graph_GridPoint corner =
        karst_graph_GridPoint(seed, ivec3(floor(point)) + upper, t - vec3(upper), 1 - 2 * upper);
    karst_graph_GridPoint centre = karst_graph_centre_beside(corner, seed + 1293373u);
    float sum = karst_graph_term_value(karst_graph_term(corner, ivec3(0), 0.75)) +
                karst_graph_term_value(karst_graph_term(centre, ivec3(0), 0.75));
    for (int axis = 0; axis < 3; ++axis) {
        ivec3 along = karst_graph_corner(1 << axis);
        vec3 from_corner = corner.offset - vec3(along * corner.side);
        vec3 from_centre = centre.offset - vec3(along * centre.side);
        bool corner_reaches = dot(from_corner, from_corner) < 0.75;
        bool centre_counts = !corner_reaches && dot(from_centre, from_centre) < 0.75;
        sum += karst_graph_term_value(karst_graph_term(corner, corner_reaches ? along : 1 - along, 0.75));
        sum += karst_graph_term_value(karst_graph_term(centre, centre_counts ? along : 1 - along, 0.75));
    }
    return sum * 9.04602639;
}
