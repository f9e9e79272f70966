#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "schedule.hpp"

namespace rerail {

// One train's run on a board.
struct Placement {
    std::vector<OpId> path;
    std::vector<Seconds> times;
    // For each use along the path, the hold that it stands in front of.
    std::vector<UseId> followers;
    Cost cost;
};

// Takes trains one at a time, each as early as it fits between those that are there already.
class Board {
public:
    explicit Board(const Model& model);

    // Finds the times for `placement.path` and puts the train there. False if it fits nowhere.
    // No operation starts sooner than it does in `not_before`.
    bool fit(Placement& placement, const Schedule* not_before = nullptr);
    // The operation whose deadline the last fit missed, if that is why it failed.
    [[nodiscard]] OpId missed() const { return missed_; }
    // Puts a train back where it was. The board must be as it was when the train was fitted.
    void put(const Placement& placement);
    void take_back(const Placement& placement);

    // Keeps the track that a train is bound to stand on at first, until the train is fitted.
    void reserve(TrainId train);
    void unreserve(TrainId train);

    // Once every train is on the board.
    [[nodiscard]] Schedule schedule() const;
    [[nodiscard]] std::int64_t effort() const { return effort_; }

private:
    static constexpr Seconds kForEver = to_seconds(kNever);

    struct Hold {
        Seconds taken = 0;
        Seconds freed = 0;
        UseId ahead = kNone;
        UseId behind = kNone;
    };
    struct Queue {
        UseId front = kNone;
        UseId back = kNone;
    };
    // Where one of the train's uses is to go. It only ever moves to later gaps.
    struct Cursor {
        UseId follower = kNone;
        Seconds opens = 0;
        Seconds closes = kForEver;
        int step = 0;
    };

    void start_cursor(UseId use, int step, Seconds earliest);
    void point(Cursor& cursor, UseId follower) const;
    void pass_follower(Cursor& cursor) const;
    bool find_times(Placement& placement, int step);
    [[nodiscard]] Seconds clear_of_holds(OpId op, Seconds time);
    [[nodiscard]] bool obeys_links(OpId op, Seconds& time) const;
    [[nodiscard]] int first_overstay(OpId op, Seconds leaving);
    [[nodiscard]] UseId find_swap(const Placement& placement);
    [[nodiscard]] bool breaks_link(const Placement& placement);
    [[nodiscard]] bool leads_back(OpId from, OpId event);
    template <typename Visit>
    void for_each_in_same_second(OpId op, Visit visit) const;
    void link(UseId use, UseId follower);
    void unlink(UseId use);

    const Model& model_;
    std::vector<Hold> holds_;
    std::vector<Queue> queues_;
    std::vector<Cursor> cursors_;
    std::vector<Seconds> times_;
    std::vector<OpId> previous_;
    std::vector<OpId> next_;
    std::vector<char> reserved_;
    std::vector<std::int64_t> seen_;
    std::vector<OpId> stack_;
    OpId missed_ = kNone;
    std::int64_t effort_ = 0;
};

}  // namespace rerail
