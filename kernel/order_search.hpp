#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "annealing.hpp"
#include "board.hpp"
#include "dispatch.hpp"

namespace rerail {

// Anneals the order in which trains are put on a board, and their paths.
//
// One move can reshape the whole schedule, which suits a crowded station. It cannot make two
// trains each wait for the other at different places, which lines need.
class OrderSearch {
public:
    OrderSearch(const Model& model, const Schedule& start, std::uint64_t seed);

    // Takes the paths and the order of a schedule. The times that follow from them may differ.
    void restart(const Schedule& start);
    void run(const Spell& spell);

    // The best since the last restart, if any order has fitted.
    [[nodiscard]] const std::optional<Schedule>& best() const { return best_; }
    [[nodiscard]] Cost best_cost() const { return best_ ? best_->cost : Cost::infinite(); }

private:
    TrainId propose();
    int near(int rank);
    void reroute(std::vector<OpId>& path);
    bool place_candidate(int from, const Tolerance& tolerance);
    void show_current(int ranks);

    const Model& model_;
    Random random_;
    Board board_;
    LeadersFirst leaders_first_;

    std::vector<TrainId> order_;
    std::vector<Placement> placements_;
    Cost cost_;
    int fitted_ = 0;  // how many of the order have a place; all, unless it deadlocks
    int shown_ = 0;   // how many of the order are on the board

    std::vector<TrainId> candidate_order_;
    std::vector<Placement> candidate_placements_;
    Cost candidate_cost_;
    TrainId rerouted_ = kNone;

    std::optional<Schedule> best_;
};

}  // namespace rerail
