#include "relaxation.hpp"

#include <algorithm>
#include <ranges>
#include <tuple>

namespace rerail {

Relaxation::Relaxation(const Model& model)
    : model_(model),
      runs_(model.trains.size()),
      guided_(model.operations.size()),
      open_(model.successors.items(), 1),
      certain_(model.operations.size()),
      times_(model.operations.size()),
      arcs_out_(model.operations.size(), kNone),
      arcs_in_(model.operations.size(), kNone),
      reached_(model.operations.size()) {
    std::vector<std::vector<Edge>> incoming(model.operations.size());
    for (OpId op = 0; op < count(model.operations); ++op) {
        int edge = model.successors.offset(op);
        for (const OpId later : model.successors[op]) incoming[later].push_back({op, edge++});
    }
    edges_in_ = Lists(incoming);
}

bool Relaxation::start(std::vector<TrainId> trains, const Schedule* guide) {
    undo({});
    trains_ = std::move(trains);
    for (const TrainId train : trains_) {
        for (const OpId op : model_.operations_of(train)) {
            guided_[op] = static_cast<char>(guide != nullptr && guide->visits(op));
            mark_stale(op);
        }
        runs_[train].path_stale = true;
        find_certain(train);
    }
    return propagate();
}

bool Relaxation::ban(OpId op) {
    return close_steps(model_.operations[op].train, [&](OpId, OpId to) { return to == op; });
}

bool Relaxation::require(OpId op) {
    return close_steps(model_.operations[op].train,
                       [&](OpId from, OpId to) { return from < op && op < to; });
}

bool Relaxation::ban_step(OpId op, OpId successor) {
    return close_steps(model_.operations[op].train,
                       [&](OpId from, OpId to) { return from == op && to == successor; });
}

bool Relaxation::require_step(OpId op, OpId successor) {
    return close_steps(model_.operations[op].train,
                       [&](OpId from, OpId to) { return from == op && to != successor; });
}

// The arc closes a cycle if what it sets off comes back to its own source. A rigid run that moves
// into the source's second can change the source's place there once without a cycle.
bool Relaxation::order(OpId first, bool from_end, OpId second, Instant lag) {
    const Arc arc{first, second, lag, from_end, arcs_out_[first], arcs_in_[second]};
    for (int round = 0;; ++round) {
        const Instant before = source(arc);
        if (!raise(second, after(before, lag)) || !propagate()) return false;
        if (source(arc) == before) break;
        if (round > 0 || whole_second(source(arc)) != whole_second(before)) return false;
    }
    arcs_out_[first] = arcs_in_[second] = count(arcs_);
    arcs_.push_back(arc);
    return true;
}

void Relaxation::undo(const Mark& mark) {
    for (; count(time_log_) > mark.times; time_log_.pop_back()) {
        const auto [op, time] = time_log_.back();
        times_[op] = time;
        runs_[model_.operations[op].train].path_stale = true;
    }
    for (; count(arcs_) > mark.arcs; arcs_.pop_back()) {
        arcs_out_[arcs_.back().first] = arcs_.back().next_out;
        arcs_in_[arcs_.back().second] = arcs_.back().next_in;
    }
    if (count(edge_log_) == mark.edges) return;
    for (; count(edge_log_) > mark.edges; edge_log_.pop_back()) {
        open_[edge_log_.back().id] = 1;
        Run& run = runs_[model_.operations[edge_log_.back().from].train];
        run.path_stale = run.routing_stale = true;
    }
    for (const TrainId train : trains_) {
        if (runs_[train].routing_stale) find_certain(train);
    }
}

Cost Relaxation::cost() {
    Cost total;
    for (const TrainId train : trains_) {
        if (runs_[train].path_stale) choose_path(train);
        total += runs_[train].cost;
    }
    return total;
}

Instant Relaxation::end(OpId op) const {
    Instant end = kNever;
    int edge = model_.successors.offset(op);
    for (const OpId later : model_.successors[op]) {
        if (open_[edge++] != 0) end = std::min(end, times_[later]);
    }
    return end;
}

int Relaxation::open_steps(OpId op) const {
    const auto first = open_.begin() + model_.successors.offset(op);
    return static_cast<int>(std::count(first, first + count(model_.successors[op]), 1));
}

void Relaxation::close(OpId op, int edge) {
    open_[edge] = 0;
    edge_log_.push_back({op, edge});
    follow_arcs(op, true);
}

// Closes the chosen steps, and with them all that no longer lie between entry and exit.
template <typename Predicate>
bool Relaxation::close_steps(TrainId train, Predicate closes) {
    const OpId entry = model_.trains[train].entry;
    const OpId exit = model_.trains[train].exit;
    for (OpId op = entry; op <= exit; ++op) {
        bool reached = op == entry;
        for (const auto [from, edge] : edges_in_[op]) {
            if (open_[edge] != 0 && (reached_[from] == 0 || closes(from, op))) close(from, edge);
            reached |= open_[edge] != 0;
        }
        reached_[op] = static_cast<char>(reached);
    }
    for (OpId op = exit - 1; op > entry; --op) {
        if (reached_[op] == 0 || open_steps(op) > 0) continue;
        for (const auto [from, edge] : edges_in_[op]) {
            if (open_[edge] != 0) close(from, edge);
        }
    }
    runs_[train].path_stale = true;
    find_certain(train);
    mark_stale(entry);
    mark_stale(exit);
    return propagate();
}

// In topological order, a path can avoid an operation only by a step that jumps over it.
void Relaxation::find_certain(TrainId train) {
    Run& run = runs_[train];
    run.routing_stale = false;
    run.decided_until = model_.trains[train].exit;
    OpId furthest = model_.trains[train].entry;
    for (const OpId op : model_.operations_of(train)) {
        certain_[op] = static_cast<char>(furthest == op);
        int edge = model_.successors.offset(op);
        for (const OpId later : model_.successors[op]) {
            if (open_[edge++] != 0) furthest = std::max(furthest, later);
        }
        if (op < run.decided_until && open_steps(op) > 1) run.decided_until = op;
    }
    effort_ += model_.trains[train].exit - model_.trains[train].entry;
}

bool Relaxation::propagate() {
    bool feasible = true;
    for (int index = 0; index < count(stale_trains_); ++index) {
        const TrainId train = stale_trains_[index];
        feasible = feasible && sweep(train);
        runs_[train].queued = false;
    }
    stale_trains_.clear();
    return feasible;
}

bool Relaxation::sweep(TrainId train) {
    Run& run = runs_[train];
    while (run.stale_from <= run.stale_until) {
        const OpId op = run.stale_from++;
        ++effort_;
        if (!raise(op, earliest(op))) return false;
    }
    return true;
}

Instant Relaxation::earliest(OpId op) const {
    const Operation& operation = model_.operations[op];
    Instant time = edges_in_[op].empty() ? 0 : kNever;
    for (const auto [from, edge] : edges_in_[op]) {
        if (open_[edge] == 0) continue;
        time = std::min(time, after(times_[from], model_.operations[from].duration));
    }
    for (int arc = arcs_in_[op]; arc != kNone; arc = arcs_[arc].next_in) {
        time = std::max(time, after(source(arcs_[arc]), arcs_[arc].lag));
    }
    if (operation.rigid && is_certain(op) && open_steps(op) == 1) {
        time = std::max(time, whole_second(end(op)) - operation.duration);
    }
    return std::max(time, operation.earliest);
}

Instant Relaxation::source(const Arc& arc) const {
    return arc.from_end ? end(arc.first) : times_[arc.first];
}

bool Relaxation::raise(OpId op, Instant time) {
    if (time > model_.operations[op].deadline) {
        if (is_certain(op)) return false;
        time = kNever;
    }
    if (time <= times_[op]) return true;
    time_log_.emplace_back(op, times_[op]);
    times_[op] = time;
    runs_[model_.operations[op].train].path_stale = true;
    for (const OpId later : model_.successors[op]) mark_stale(later);
    follow_arcs(op, false);
    for (const auto [from, edge] : edges_in_[op]) {
        if (open_[edge] == 0) continue;
        follow_arcs(from, true);
        const Operation& before = model_.operations[from];
        if (before.rigid && times_[from] + before.duration < whole_second(time)) mark_stale(from);
    }
    return true;
}

void Relaxation::mark_stale(OpId op) {
    const TrainId train = model_.operations[op].train;
    Run& run = runs_[train];
    const bool fresh = !run.queued || run.stale_from > run.stale_until;
    run.stale_from = fresh ? op : std::min(run.stale_from, op);
    run.stale_until = fresh ? op : std::max(run.stale_until, op);
    if (!run.queued) stale_trains_.push_back(train);
    run.queued = true;
}

void Relaxation::follow_arcs(OpId op, bool from_end) {
    for (int index = arcs_out_[op]; index != kNone; index = arcs_[index].next_out) {
        const Arc& arc = arcs_[index];
        if (arc.from_end == from_end && after(source(arc), arc.lag) > times_[arc.second]) {
            mark_stale(arc.second);
        }
    }
}

void Relaxation::choose_path(TrainId train) {
    const OpId entry = model_.trains[train].entry;
    const bool priced = model_.trains[train].has_costly_choice;
    if (priced) price_paths(train);
    Run& run = runs_[train];
    run.path_stale = false;
    run.cost = {};
    run.path.clear();
    for (OpId op = model_.trains[train].exit; op != kNone;) {
        run.path.push_back(op);
        model_.charge(run.cost, op, times_[op]);
        const auto rank = [&](OpId from) {
            const bool late = after(times_[from], model_.operations[from].duration) > times_[op];
            return std::tuple(priced ? costs_to_[from - entry] : Cost{}, late, guided_[from] == 0);
        };
        OpId best = kNone;
        for (const auto [from, edge] : edges_in_[op]) {
            if (open_[edge] == 0 || times_[from] == kNever) continue;
            if (best == kNone || rank(from) < rank(best)) best = from;
        }
        op = best;
    }
    std::ranges::reverse(run.path);
    effort_ += count(run.path);
}

void Relaxation::price_paths(TrainId train) {
    const OpId entry = model_.trains[train].entry;
    costs_to_.clear();
    for (const OpId op : model_.operations_of(train)) {
        Cost cost = op == entry ? Cost{} : Cost::infinite();
        if (times_[op] != kNever) {
            for (const auto [from, edge] : edges_in_[op]) {
                if (open_[edge] != 0) cost = std::min(cost, costs_to_[from - entry]);
            }
            model_.charge(cost, op, times_[op]);
        }
        costs_to_.push_back(cost);
    }
    effort_ += count(costs_to_);
}

}  // namespace rerail
