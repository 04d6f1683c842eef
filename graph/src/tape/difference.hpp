// Where two tapes may give different values.
#pragma once

#include <optional>

#include "graph/src/tape/tape.hpp"
#include "karst/core/box.hpp"

namespace karst::graph {

struct TapeValues {
    const Tape& tape;
    std::vector<ValueId> roots;
};

/// Boxes outside which the roots of both are the same; nothing if there are no such boxes.
///
/// A bounded provider lowers to a choice on Op::inside. If the tapes become equal once some of
/// those choices are taken as "outside", they differ only in those boxes.
[[nodiscard]] std::optional<std::vector<Box>> find_difference(const TapeValues& a,
                                                              const TapeValues& b);

}  // namespace karst::graph
