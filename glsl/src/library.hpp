// The GLSL in library/, which generated code calls, and the table that it reads.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace karst::glsl {

/// One for each file. A part calls only those before it.
enum class Part : std::uint8_t {
    operations,
    lookups,
    lattice,
    spots,
    grid_noise,
    simplex_noise,
    random_vectors,
    cellular_noise,
    warps,
};

/// Gathers what one graph needs, so that its code holds nothing else.
class Library {
public:
    /// Also takes the parts that it calls.
    void use(Part part);

    /// Where the numbers start in the table. The same array is added only once.
    std::size_t add_to_table(std::span<const float> numbers);

    [[nodiscard]] const std::vector<float>& table() const { return table_; }

    /// The parts in use. If there is a table, karst_graph_read() must come before them.
    [[nodiscard]] std::string code() const;

    /// The functions for a graph whose first output is a distance. They follow its own.
    [[nodiscard]] static std::string_view distance_code();

private:
    std::set<Part> parts_{Part::operations};
    std::vector<float> table_;
    std::map<const float*, std::size_t> starts_;
    std::size_t vectors_start_ = 0;
};

}  // namespace karst::glsl
