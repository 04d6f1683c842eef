// TBB's worker threads outlive the terrains that they work for.
#pragma once

namespace karst::terrain {

/// Keeps those threads from running code that is gone, when a library with Karst in it is unloaded
/// or the program ends. Call it before they first work. Only Windows needs it.
void prepare_workers_for_exit();

}  // namespace karst::terrain
