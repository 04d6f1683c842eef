// Points from a spreadsheet.
#pragma once

#include <string_view>
#include <vector>

#include "karst/core/coordinates.hpp"
#include "karst/core/result.hpp"

namespace karst::formats {

/// Reads the columns named x, y and z, or the first three if no row names them.
///
/// Cells may be quoted, and separated by commas, semicolons, tabs or spaces; unless by commas,
/// numbers may have a decimal comma. Rows above the names, empty rows, and rows that start with
/// "# " are skipped. Any other row that is not a point is an error that gives its line.
[[nodiscard]] Result<std::vector<Vec3d>> parse_points(std::string_view bytes,
                                                      Precision precision = Precision::floats);

}  // namespace karst::formats
