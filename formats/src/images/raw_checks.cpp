// Ground is continuous: neighbouring samples are nearer to each other than distant ones. Being
// rough is no fault, though, since a file may hold noise or a mask. So a reading is doubted only
// where another reading of the same bytes is clearly continuous, in a way that this one rules out.
#include "formats/src/images/raw_checks.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/src/hashing.hpp"
#include "core/src/text.hpp"

namespace karst::formats {
namespace {

/// With fewer samples, chance can look like a pattern.
constexpr std::size_t least_evidence = 64;

/// Visits the numbers below `count`, or a fixed scatter of them if they are many.
template <class Visit>
void visit_some(std::size_t count, const Visit& visit) {
    constexpr std::size_t most = 1 << 15;
    for (std::size_t i = 0; i < std::min(count, most); ++i) {
        visit(count <= most ? i : static_cast<std::size_t>(hash_of(i, 0) % count));
    }
}

double gap_between(const RawSamples& samples, std::size_t a, std::size_t b) {
    return std::abs(static_cast<double>(samples[a]) - static_cast<double>(samples[b]));
}

struct Steps {
    double mean = 0;
    double typical = 0;  ///< Each step counts by its size, so level ground does not.
};

/// The differences between samples `lag` apart, starting from every `period`-th after `first`.
Steps steps_of(const RawSamples& samples, std::size_t lag, std::size_t period = 1,
               std::size_t first = 0) {
    if (first + lag >= samples.size()) {
        return {};
    }
    double count = 0;
    double sum = 0;
    double squares = 0;
    visit_some((samples.size() - first - lag - 1) / period + 1, [&](std::size_t n) {
        const double step = gap_between(samples, first + n * period, first + n * period + lag);
        count += 1;
        sum += step;
        squares += step * step;
    });
    return {sum / count, sum > 0 ? squares / sum : 0};
}

/// Near 0 for smooth ground, and about 1 for noise.
double roughness_of(const RawSamples& samples) {
    double count = 0;
    double spread = 0;
    visit_some(samples.size(), [&](std::size_t i) {
        count += 1;
        spread += gap_between(samples, i, hash_of(i, 1) % samples.size());
    });
    return spread > 0 ? steps_of(samples, 1).mean * count / spread : 0;
}

RawSamples taken_as(const RawSamples& samples, SampleType type, bool swapped = false) {
    return {samples.bytes, {.type = type, .big_endian = samples.layout.big_endian != swapped}};
}

/// Whether `parts` are samples in their own right, and not `per_sample` digits of wider ones.
/// Digits are most like those of the same rank; samples are most like the very next.
bool are_whole_samples(const RawSamples& parts, std::size_t per_sample) {
    if (parts.size() < least_evidence) {
        return false;
    }
    const Steps next = steps_of(parts, 1);
    // A byte that was widened by repeating it makes no step within its sample.
    const bool repeats = steps_of(parts, 1, per_sample).mean < next.mean / 4;
    return !repeats && next.typical < 0.19 && next.mean < 0.85 * steps_of(parts, per_sample).mean;
}

/// One huge value may well mark the places with no data.
bool are_sane_floats(const RawSamples& floats) {
    std::optional<float> marker;
    bool is_wild = false;
    float largest = 0;
    visit_some(floats.size(), [&](std::size_t i) {
        const float value = floats[i];
        if (std::abs(value) < 1e12F) {
            largest = std::max(largest, std::abs(value));
        } else {
            is_wild = is_wild || value != marker.value_or(value);
            marker = value;
        }
    });
    return !is_wild && (largest == 0 || largest > 1e-20F);
}

/// Heights round sea level, if read without their sign, keep to the two ends of the range.
bool look_signed(const RawSamples& samples) {
    const RawSamples metres = taken_as(samples, SampleType::signed16);
    bool is_on_earth = true;
    bool has_shallows = false;
    bool has_lowland = false;
    visit_some(metres.size(), [&](std::size_t i) {
        const float height = metres[i];
        is_on_earth = is_on_earth && (std::abs(height) < 12000 || height == -32768);
        has_shallows = has_shallows || (height < -1 && height > -200);
        has_lowland = has_lowland || (height > 0 && height < 200);
    });
    return is_on_earth && has_shallows && has_lowland && roughness_of(metres) < 0.5;
}

std::string doubt_floats(const RawSamples& floats, bool is_sample_size_known) {
    if (!is_sample_size_known) {
        if (are_whole_samples(taken_as(floats, SampleType::unsigned8), 4)) {
            return "its values look like 8-bit ones";
        }
        for (const bool swapped : {false, true}) {
            if (are_whole_samples(taken_as(floats, SampleType::unsigned16, swapped), 2)) {
                return "its values look like 16-bit ones";
            }
        }
    }
    if (are_sane_floats(floats)) {
        return {};
    }
    return are_sane_floats(taken_as(floats, SampleType::single, true))
               ? "its values look as if \"big_endian\" should be the opposite"
               : "as floats its values are absurd";
}

std::string doubt_words(const RawSamples& words, bool is_sample_size_known) {
    if (words.size() < least_evidence) {
        return {};
    }
    const double roughness = roughness_of(words);
    if (!is_sample_size_known) {
        if (are_whole_samples(taken_as(words, SampleType::unsigned8), 2)) {
            return "its values look like 8-bit ones";
        }
        for (const bool swapped : {false, true}) {
            const RawSamples floats = taken_as(words, SampleType::single, swapped);
            if (roughness > 0.7 && are_sane_floats(floats) && steps_of(floats, 1).mean > 0 &&
                roughness_of(floats) < 0.35) {
                return "its values look like 32-bit floats";
            }
        }
    }
    if (roughness_of(taken_as(words, words.layout.type, true)) < roughness / 3) {
        return "its values look as if \"big_endian\" should be the opposite";
    }
    if (words.layout.type == SampleType::unsigned16 && look_signed(words)) {
        return "its values look as if \"signed\" should be true";
    }
    return {};
}

/// The mean step into every `width`-th sample, but for those that also start a row of `except`.
double seam_at(const RawSamples& samples, std::size_t width, std::size_t except) {
    double count = 0;
    double sum = 0;
    for (std::size_t i = width; i < samples.size(); i += width) {
        if (i % except != 0) {
            count += 1;
            sum += gap_between(samples, i - 1, i);
        }
    }
    return count > 0 ? sum / count : 0;
}

/// A pattern that repeats along each row has seams too. But its copies within a row are far more
/// alike than those of two rows.
bool repeats_in_rows(const RawSamples& samples, std::size_t period, std::size_t width) {
    const double within_row = steps_of(samples, period, width, period / 2).mean;
    const double into_next = steps_of(samples, period, width, width - period + period / 2).mean;
    return within_row < into_next / 2;
}

}  // namespace

std::string doubt_depth(const RawSamples& samples, bool is_sample_size_known) {
    if (samples.layout.type == SampleType::single) {
        return doubt_floats(samples, is_sample_size_known);
    }
    return samples.layout.sample_bytes() == 2 ? doubt_words(samples, is_sample_size_known) : "";
}

// At the true width, each row is like the one before, and the values jump where a row ends.
std::string doubt_width(const RawSamples& samples, std::size_t width) {
    if (samples.size() < 4 * least_evidence) {
        return {};
    }
    const double along = steps_of(samples, 1).mean;
    double best_across = steps_of(samples, width).mean;
    const double across_as_read = best_across;
    std::size_t best = 0;
    for (std::size_t other = std::max<std::size_t>(width / 8, 4); other <= 8 * width; ++other) {
        if (other == width || samples.size() % other != 0 || samples.size() / other < 4) {
            continue;
        }
        const bool joins_rows = other % width == 0;
        const bool splits_rows = width % other == 0;
        const double seam = seam_at(samples, other, joins_rows ? samples.size() : width);
        const double no_seam = joins_rows ? std::max(along, seam_at(samples, width, other)) : along;
        if (seam <= 2 * no_seam || (splits_rows && repeats_in_rows(samples, other, width))) {
            continue;
        }
        // Rows that were read side by side are still alike, only less so.
        const double clearly_less = across_as_read * (splits_rows ? 0.75 : 0.33);
        const double across = steps_of(samples, other).mean;
        if (across > 0 && across < std::min(best_across, clearly_less)) {
            best_across = across;
            best = other;
        }
    }
    return best != 0 ? concat("its rows look ", best, " pixels wide") : "";
}

}  // namespace karst::formats
