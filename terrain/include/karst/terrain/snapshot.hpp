// A second path to the header of Snapshot, which programs may rely on.
#pragma once

#include "karst/world/snapshot.hpp"
