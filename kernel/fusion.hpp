#pragma once

#include "schedule.hpp"

namespace rerail {

// The cheapest schedule in which each train runs as in one of the two. It is never worse than
// either, and where two searches have improved different places it has the gains of both.
Schedule fuse(const Model& model, const Schedule& kept, const Schedule& offered);

}  // namespace rerail
