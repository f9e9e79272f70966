#pragma once

#include <vector>

#include "random.hpp"
#include "timetable.hpp"

namespace rerail {

// Chooses what to take out of a timetable: a few trains that meet, around the time they meet.
class Ruin {
public:
    struct Stretch {
        OpId first;
        OpId rejoin;
    };

    Ruin(const Timetable& timetable, Random& random);

    // Looks again at which trains are late.
    void survey();
    void choose();

    [[nodiscard]] const std::vector<Stretch>& stretches() const { return stretches_; }
    [[nodiscard]] Instant from() const { return from_; }
    [[nodiscard]] Instant until() const { return until_; }

private:
    Instant draw_span(Range steps);
    OpId pick_event();
    OpId pick_wait(TrainId train);
    [[nodiscard]] OpId blocker_of(OpId op) const;
    void add(OpId op);
    void collect_neighbours(const Stretch& stretch);

    const Timetable& timetable_;
    const Model& model_;
    Random& random_;
    std::vector<double> shares_;  // running total of each train's chance to be picked
    std::vector<Stretch> stretches_;
    std::vector<OpId> neighbours_;
    std::vector<OpId> path_;
    Instant from_ = 0;
    Instant until_ = 0;
};

}  // namespace rerail
