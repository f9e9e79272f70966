#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "timetable.hpp"

namespace rerail {

// Works out times from a timetable's paths and orders, visiting only the events that change.
class Retimer {
public:
    explicit Retimer(Timetable& timetable);

    // Gives every event its earliest time. False if that breaks a deadline or a rigid run.
    bool retime();
    // After a cut: lets the events up to `until` move forward into the room it left.
    void relax(Instant until);
    // Brings the latest times up to date, for the events from `since` on.
    void update_latest(Instant since = 0);
    // Both from scratch, for a timetable just loaded.
    void settle();

    // Events visited so far: a measure of work that is the same on every machine.
    [[nodiscard]] std::int64_t effort() const { return effort_; }

private:
    struct Entry {
        Instant key;
        OpId op;
    };

    bool propagate(Instant until);
    void enqueue(OpId op, Instant key);
    OpId dequeue();
    void drain(std::vector<OpId>& into);
    void wake(OpId op);
    [[nodiscard]] OpId head_of_run(OpId op) const;
    [[nodiscard]] Instant start_of_run(OpId head) const;
    bool retime_run(OpId head);
    void wake_followers(OpId op);
    [[nodiscard]] Instant compute_latest(OpId op) const;
    void wake_leaders(OpId op);

    Timetable& timetable_;
    const Model& model_;
    std::vector<Entry> heap_;
    std::vector<char> queued_;
    // Counted from a floor that rises with each pass, so that they never need clearing.
    std::vector<std::int64_t> visits_;
    std::int64_t visits_floor_ = 0;
    std::int64_t effort_ = 0;
};

// The same paths and orders, with every train as early as they allow.
Schedule without_needless_waits(const Model& model, const Schedule& schedule);

}  // namespace rerail
