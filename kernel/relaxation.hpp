#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "schedule.hpp"

namespace rerail {

// Some trains under the decisions taken so far, and blind to each other beyond those.
//
// Each operation has the earliest time at which any open path could start it, so `cost` is a
// lower bound. Decisions are taken back in reverse order.
class Relaxation {
public:
    struct Mark {
        int times;
        int edges;
        int arcs;
    };

    explicit Relaxation(const Model& model);

    // Each of these returns false if it leaves no schedule.
    // Among equally good paths, trains take the one they have in `guide`.
    bool start(std::vector<TrainId> trains, const Schedule* guide);
    bool ban(OpId op);
    bool require(OpId op);
    bool ban_step(OpId op, OpId successor);
    bool require_step(OpId op, OpId successor);
    // `second` follows the start, or the end, of `first`. Both must be settled.
    bool order(OpId first, bool from_end, OpId second, Instant lag);

    [[nodiscard]] Mark mark() const { return {count(time_log_), count(edge_log_), count(arcs_)}; }
    void undo(const Mark& mark);

    // Brings each train's cheapest path up to date, and adds up their costs.
    Cost cost();
    [[nodiscard]] const std::vector<TrainId>& trains() const { return trains_; }
    [[nodiscard]] const std::vector<OpId>& path(TrainId train) const { return runs_[train].path; }
    [[nodiscard]] const Cost& cost_of(TrainId train) const { return runs_[train].cost; }
    [[nodiscard]] Instant time(OpId op) const { return times_[op]; }
    [[nodiscard]] Instant end(OpId op) const;
    // Every open path includes it.
    [[nodiscard]] bool is_certain(OpId op) const { return certain_[op] != 0; }
    // The last operation up to which the train has no choice left.
    [[nodiscard]] OpId decided_until(TrainId train) const { return runs_[train].decided_until; }
    [[nodiscard]] int open_steps(OpId op) const;
    [[nodiscard]] std::int64_t effort() const { return effort_; }

private:
    struct Run {
        std::vector<OpId> path;
        Cost cost;
        OpId decided_until = kNone;
        // The operations whose time may be out of date.
        OpId stale_from = 0;
        OpId stale_until = kNone;
        bool queued = false;
        bool path_stale = true;
        bool routing_stale = false;
    };
    struct Arc {
        OpId first;
        OpId second;
        Instant lag;
        bool from_end;
        int next_out = kNone;
        int next_in = kNone;
    };
    // A step from an operation to a successor, numbered as in `Model::successors`.
    struct Edge {
        OpId from;
        int id;
    };

    void close(OpId op, int edge);
    template <typename Predicate>
    bool close_steps(TrainId train, Predicate closes);
    void find_certain(TrainId train);
    bool propagate();
    bool sweep(TrainId train);
    [[nodiscard]] Instant earliest(OpId op) const;
    [[nodiscard]] Instant source(const Arc& arc) const;
    bool raise(OpId op, Instant time);
    void mark_stale(OpId op);
    void follow_arcs(OpId op, bool from_end);
    void choose_path(TrainId train);
    void price_paths(TrainId train);

    const Model& model_;
    std::vector<TrainId> trains_;
    std::vector<Run> runs_;
    std::vector<char> guided_;
    std::vector<char> open_;
    std::vector<char> certain_;
    std::vector<Instant> times_;
    Lists<Edge> edges_in_;
    std::vector<Arc> arcs_;
    std::vector<int> arcs_out_;
    std::vector<int> arcs_in_;
    std::vector<TrainId> stale_trains_;

    std::vector<std::pair<OpId, Instant>> time_log_;
    std::vector<Edge> edge_log_;

    std::vector<char> reached_;
    std::vector<Cost> costs_to_;
    std::int64_t effort_ = 0;
};

}  // namespace rerail
