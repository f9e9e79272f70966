#pragma once

#include <cstdint>
#include <vector>

#include "annealing.hpp"
#include "path_finder.hpp"
#include "retimer.hpp"
#include "ruin.hpp"

namespace rerail {

// Ruin and recreate under annealing: cuts a few trains out and puts them back one by one.
class RepairSearch {
public:
    RepairSearch(const Model& model, const Schedule& start, std::uint64_t seed);
    RepairSearch(const RepairSearch&) = delete;
    RepairSearch& operator=(const RepairSearch&) = delete;

    void restart(const Schedule& start);
    void run(const Spell& spell);

    // The best since the last restart.
    [[nodiscard]] const Schedule& best() const { return best_; }
    [[nodiscard]] Cost best_cost() const { return best_.cost; }

private:
    bool rebuild();
    Manners draw_manners();
    void keep_if_best();
    [[nodiscard]] std::int64_t effort() const { return retimer_.effort() + finder_.effort(); }

    const Model& model_;
    Random random_;
    Timetable timetable_;
    Retimer retimer_;
    PathFinder finder_;
    Ruin ruin_;
    Schedule best_;
    std::vector<Gap> gaps_;
    std::int64_t copying_paid_until_ = 0;
};

}  // namespace rerail
