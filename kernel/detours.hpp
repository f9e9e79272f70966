#pragma once

#include "schedule.hpp"

namespace rerail {

// Puts trains back on their first paths wherever that costs nothing, and as early as they can
// be. A search leaves detours that gain nothing, and each is one more thing for a dispatcher to do.
Schedule without_needless_detours(const Model& model, const Schedule& schedule);

}  // namespace rerail
