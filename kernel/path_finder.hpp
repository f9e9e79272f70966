#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "timetable.hpp"

namespace rerail {

// How a train weighs its own delay against the delay it causes. Varied from move to move.
struct Manners {
    // The price of a second that makes another train later, as a share of what it costs that train.
    double push = 1;
    // The same for the trains behind that one, where the push reaches them too.
    double knock_on = 1;
    // The same for a second that the other train can make up.
    double nudge = 0.1;
    // The same for a second that this train can make up.
    double haste = 0.1;
    // The most that chance adds to the price of an operation, in seconds.
    double noise = 0;
    // How far `push` differs from one train to the next.
    double spread = 0;
    std::uint64_t salt = 0;
    // From this operation it takes the first way on, and no other.
    OpId fork = kNone;
};

// Finds a cheap way to fill a gap in a train's path, pushing other trains back where that pays.
//
// It is A* over (operation, place among the other trains), with two clocks. The `slot` takes no
// time to run and only keeps the order free of cycles. The `time` is the true one, and where it
// runs past the next train's start, that train's delay is priced.
class PathFinder {
public:
    explicit PathFinder(const Timetable& timetable);

    // False if no path was found within `most_labels`.
    bool find(const Gap& gap, const Manners& manners, int most_labels);
    [[nodiscard]] std::span<const Step> steps() const { return steps_; }
    [[nodiscard]] std::int64_t effort() const { return effort_; }

private:
    // Where an operation can stand among the other trains, and who comes next.
    struct Opening {
        Instant slot = 0;
        Instant closes = kNever;       // the first slot that is too late to leave
        Instant cleared = 0;           // the true time at which the trains ahead are gone
        Instant undisturbed = kNever;  // the last time to leave that moves nobody
        Instant harmless = kNever;     // ... that costs nobody anything
        Instant deadline = kNever;     // ... that breaks no deadline
        TrainId follower = kNone;
        UseId second_follower = kNone;  // the use behind the follower's
    };
    // A train pushed at several places in a row is late once, so it is paid for once.
    struct Debt {
        TrainId train = kNone;
        float paid = 0;
    };
    struct Label {
        Opening opening;
        Instant time = 0;
        double price = 0;
        std::array<Debt, 2> debts;
        OpId op = kNone;
        int parent = kNone;
        int next_settled = kNone;
    };
    struct Entry {
        double estimate;
        int label;
    };

    void start();
    void expand(int index);
    void offer(int parent, OpId op, Instant from);
    void offer_rejoin(int parent);
    void add(const Label& label);
    [[nodiscard]] Opening open(OpId op, Instant from, Instant before);
    void note_follower(Opening& opening, UseId own, UseId other) const;
    [[nodiscard]] int position_after(UseId use, Instant slot);
    void pay_follower(Label& label, const Opening& left) const;
    [[nodiscard]] double knock_on(UseId use, Instant time) const;
    [[nodiscard]] bool obey_links(Label& label) const;
    [[nodiscard]] double price_to_go(OpId op, Instant time) const;
    [[nodiscard]] double chance_for(int key) const;
    bool settle(int index);
    void trace(int index);

    const Timetable& timetable_;
    const Model& model_;
    Gap gap_;
    Manners manners_;
    double weight_ = 1;
    Instant last_slot_ = kNever;
    Instant due_shift_ = 0;
    std::vector<Label> labels_;
    std::vector<Entry> heap_;
    std::vector<int> settled_;    // per operation, its newest settled label
    std::vector<int> positions_;  // per use, where in the queue it was last looked for
    std::vector<Step> steps_;
    std::int64_t effort_ = 0;
};

}  // namespace rerail
