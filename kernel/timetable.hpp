#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model.hpp"
#include "schedule.hpp"

namespace rerail {

// The part of a train's path that is missing: all between `anchor` and `rejoin`.
struct Gap {
    TrainId train = kNone;
    OpId anchor = kNone;  // kNone: from the entry on
    OpId rejoin = kNone;  // kNone: up to the exit
};

struct Step {
    OpId op;
    Instant time;
};

// The schedule under repair: each train's path and the order of trains on each resource.
//
// Times always agree with that order, which proves that it has no cycle. After an edit they may
// ignore durations until a Retimer has passed. Every edit since `commit` can be rolled back.
class Timetable {
public:
    explicit Timetable(const Model& model);

    void load(const Schedule& schedule);
    [[nodiscard]] Schedule schedule() const;

    [[nodiscard]] const Model& model() const { return *model_; }
    [[nodiscard]] const Cost& cost() const { return cost_; }
    // Equal for equal paths and orders.
    [[nodiscard]] std::uint64_t fingerprint() const { return fingerprint_; }

    [[nodiscard]] bool visits(OpId op) const { return visits_[op].time != kUnvisited; }
    [[nodiscard]] Instant time(OpId op) const { return visits_[op].time; }
    // The last start that costs no train anything more.
    [[nodiscard]] Instant latest(OpId op) const { return visits_[op].latest; }
    [[nodiscard]] OpId previous(OpId op) const { return visits_[op].previous; }
    [[nodiscard]] OpId next(OpId op) const { return visits_[op].next; }
    // A stub stands for a cut train's next event, which is not known yet.
    [[nodiscard]] bool is_stub(OpId op) const { return op >= stubs_; }

    [[nodiscard]] std::span<const UseId> queue(ResourceId resource) const {
        return queues_[resource];
    }
    [[nodiscard]] UseId ahead(UseId use) const { return neighbours_[use].ahead; }
    [[nodiscard]] UseId behind(UseId use) const { return neighbours_[use].behind; }
    [[nodiscard]] Instant taken(UseId use) const { return time(model_->uses[use].first); }
    [[nodiscard]] Instant left(UseId use) const {
        const OpId leaving = next(model_->uses[use].last);
        return leaving == kNone ? kNever : time(leaving);
    }

    // When the resource is free of this use and of its train's uses just before it.
    [[nodiscard]] Instant freed(UseId id) const {
        const Use& use = model_->uses[id];
        Instant free = after(left(id), use.release);
        if (!use.uneven) return free;
        for (id = ahead(id); id != kNone && model_->uses[id].train == use.train; id = ahead(id)) {
            free = std::max(free, after(left(id), model_->uses[id].release));
        }
        return free;
    }

    // The first use from this one on that is not the train's own.
    [[nodiscard]] UseId skip_own(UseId use, TrainId train) const {
        while (use != kNone && model_->uses[use].train == train) use = behind(use);
        return use;
    }

    // The earliest start that its own bound and the other trains allow a visited operation.
    [[nodiscard]] Instant cleared(OpId op) const {
        const Operation& operation = model_->operations[op];
        Instant start = operation.earliest;
        for (const UseId use : model_->taken(op)) {
            const UseId other = ahead(use);
            if (other == kNone || model_->uses[other].train == operation.train) continue;
            start = std::max(start, freed(other));
        }
        if (!operation.has_links) return start;
        for (const Link& link : model_->links_in[op]) {
            if (visits(link.other)) start = std::max(start, after(time(link.other), link.lag));
        }
        return start;
    }

    // Takes out a train's path from `first` up to, not including, `rejoin`.
    Gap cut(OpId first, OpId rejoin);
    // Puts an absent train on its entry operation only.
    Gap enter(TrainId train, Instant time);
    // The steps' times must be in order with the neighbours they are to have.
    void fill(const Gap& gap, std::span<const Step> steps);
    void set_time(OpId op, Instant time);
    void set_latest(OpId op, Instant latest) { edit(op).latest = latest; }

    // Events whose time, or latest time, may be out of date. A Retimer empties these.
    std::vector<OpId>& stale_times() { return stale_times_; }
    std::vector<OpId>& stale_latest() { return stale_latest_; }

    void commit();
    void rollback();

private:
    struct Visit {
        Instant time = kUnvisited;
        Instant latest = kNever;
        OpId previous = kNone;
        OpId next = kNone;
    };
    struct Neighbours {
        UseId ahead = kNone;
        UseId behind = kNone;
    };
    struct QueueEdit {
        UseId use;
        int position;
        bool inserted;
    };

    Visit& edit(OpId op) {
        visit_log_.emplace_back(op, visits_[op]);
        return visits_[op];
    }
    void join(OpId first, OpId second);
    void add_stub(OpId anchor, Instant time, Instant latest);
    void add_visit(const Step& step);
    void remove_visit(OpId op);
    [[nodiscard]] int position_after(ResourceId resource, Instant time) const;
    void insert(UseId use, int position);
    void erase(UseId use, int position);
    void mark_neighbours(UseId use);

    const Model* model_;
    OpId stubs_;
    std::vector<Visit> visits_;
    std::vector<std::vector<UseId>> queues_;
    std::vector<Neighbours> neighbours_;
    Cost cost_;
    std::uint64_t fingerprint_ = 0;
    std::vector<OpId> stale_times_;
    std::vector<OpId> stale_latest_;

    std::vector<std::pair<OpId, Visit>> visit_log_;
    std::vector<QueueEdit> queue_log_;
    Cost committed_cost_;
    std::uint64_t committed_fingerprint_ = 0;
};

}  // namespace rerail
