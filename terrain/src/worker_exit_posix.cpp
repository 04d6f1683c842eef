#include "terrain/src/worker_exit.hpp"

namespace karst::terrain {

// The system's TBB keeps itself loaded. A library with its own TBB is linked with -z nodelete.
void prepare_workers_for_exit() {}

}  // namespace karst::terrain
