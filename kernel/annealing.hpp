#pragma once

#include <cstdint>

#include "model.hpp"
#include "random.hpp"

namespace rerail {

// One short spell of annealing. Python decides how the temperature moves from spell to spell.
struct Spell {
    // In seconds of one typical train's delay.
    double temperature = 0;
    // Levels above this one never get worse.
    int level = 0;
    // It ends with whichever of these runs out first.
    std::int64_t moves = 0;
    std::int64_t effort = 0;
};

// The Metropolis rule, on the first level that differs.
inline bool accepts(const Model& model, const Spell& spell, const Cost& candidate,
                    const Cost& current, Random& random) {
    for (int level = 0; level < model.levels; ++level) {
        const auto rise = static_cast<double>(candidate.levels[level] - current.levels[level]);
        if (rise == 0) continue;
        if (rise < 0) return true;
        return level >= spell.level &&
               rise < spell.temperature * model.level_units[level] * random.exponential();
    }
    return true;
}

}  // namespace rerail
