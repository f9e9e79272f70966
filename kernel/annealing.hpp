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
    // In elementary steps, which are the same on every machine.
    std::int64_t effort = 0;
};

// The Metropolis rule on the first level that differs. It is drawn before the move, so that a
// move can be given up as soon as it is too dear.
class Tolerance {
public:
    Tolerance(const Model& model, const Spell& spell, const Cost& current, Random& random)
        : model_(model),
          current_(current),
          first_level_(spell.level),
          seconds_(spell.temperature * random.exponential()) {}

    [[nodiscard]] bool accepts(const Cost& cost) const {
        for (int level = 0; level < model_.levels; ++level) {
            const auto rise = static_cast<double>(cost.levels[level] - current_.levels[level]);
            if (rise == 0) continue;
            return rise < (level < first_level_ ? 0 : seconds_ * model_.level_units[level]);
        }
        return true;
    }

private:
    const Model& model_;
    Cost current_;
    int first_level_;
    double seconds_;
};

}  // namespace rerail
