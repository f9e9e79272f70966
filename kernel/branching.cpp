#include "branching.hpp"

#include <algorithm>
#include <ranges>

namespace rerail {
namespace {

// What goes into the score of a conflict, beside the delay that its cheaper way causes.
constexpr double kShareOfDearerWay = 0.1;
constexpr double kShareOfFreeWait = 0.05;
constexpr double kShareForRouting = 0.3;

}  // namespace

using Kind = Decision::Kind;

bool Decision::apply(Relaxation& relaxation) const {
    switch (kind) {
        case Kind::kBan:
            return relaxation.ban(first);
        case Kind::kRequire:
            return relaxation.require(first);
        case Kind::kBanStep:
            return relaxation.ban_step(first, second);
        case Kind::kRequireStep:
            return relaxation.require_step(first, second);
        case Kind::kAfterStart:
        case Kind::kAfterEnd:
            return relaxation.order(first, kind == Kind::kAfterEnd, second, lag);
        case Kind::kImpossible:
            break;
    }
    return false;
}

Branching::Branching(const Model& model, const Relaxation& relaxation)
    : model_(model),
      relaxation_(relaxation),
      fans_out_(model.operations.size()),
      holds_(model.resources),
      next_(model.operations.size()),
      latest_(model.operations.size()),
      surveyed_(model.operations.size()) {
    for (OpId op = 0; op < count(model.operations); ++op) {
        const auto successors = model.successors[op];
        if (successors.empty()) continue;
        const OpId nearest = std::ranges::min(successors);
        fans_out_[op] = static_cast<char>(std::ranges::all_of(
            successors, [&](OpId later) { return model.predecessors[later].back() < nearest; }));
    }
}

const std::vector<Branch>& Branching::find(int most) {
    most_ = most;
    branches_.clear();
    ++round_;
    for (const TrainId train : relaxation_.trains()) survey(train);
    for (const ResourceId resource : held_) {
        check_resource(holds_[resource]);
        holds_[resource].clear();
    }
    held_.clear();
    for (const TrainId train : relaxation_.trains()) {
        if (!model_.leaders[train].empty()) check_links(train);
    }
    return branches_;
}

// Notes a path's holds and slack, and any step that its times do not fit.
void Branching::survey(TrainId train) {
    const std::vector<OpId>& path = relaxation_.path(train);
    for (int step = 0; step < count(path); ++step) {
        next_[path[step]] = step + 1 < count(path) ? path[step + 1] : kNone;
    }
    for (const OpId op : std::views::reverse(path)) {
        const OpId later = next_[op];
        const Operation& operation = model_.operations[op];
        const Instant time = relaxation_.time(op);
        const Instant end = later == kNone ? kNever : relaxation_.time(later);
        surveyed_[op] = round_;
        Instant latest = later == kNone ? kNever : latest_[later] - operation.duration;
        if (operation.has_terms) {
            for (const Term& term : model_.terms[op]) {
                latest = std::min(latest, std::max(time, to_instant(term.threshold)));
            }
        }
        latest_[op] = latest;
        for (const UseId id : model_.left[op]) {
            const Use& use = model_.uses[id];
            auto& holds = holds_[use.resource];
            if (holds.empty()) held_.push_back(use.resource);
            holds.push_back({relaxation_.time(use.first), after(end, use.release), id, train});
        }
        const Instant ready = after(time, operation.duration);
        const bool misfit = end < ready || (operation.rigid && whole_second(end) > ready);
        if (later != kNone && misfit && !add_routing(op, false, 0)) add_step(op, 0);
        ++effort_;
    }
}

void Branching::check_resource(const std::vector<Hold>& holds) {
    for (auto first = holds.begin(); first != holds.end(); ++first) {
        for (auto second = first + 1; second != holds.end(); ++second) {
            const bool overlap =
                std::max(first->taken, second->taken) < std::min(first->freed, second->freed);
            if (overlap && first->train != second->train) add_conflict(*first, *second);
        }
    }
    effort_ += count(holds) * count(holds) / 16;
}

void Branching::check_links(TrainId train) {
    for (const OpId op : relaxation_.path(train)) {
        if (!model_.operations[op].has_links) continue;
        for (const Link& link : model_.links_in[op]) {
            if (!on_path(link.other)) continue;
            if (after(relaxation_.time(link.other), link.lag) <= relaxation_.time(op)) continue;
            constexpr double kAtOnce = 1e300;  // it has one way only
            if (add_routing(link.other, false, kAtOnce) || add_routing(op, false, kAtOnce))
                continue;
            add({{Decision{Kind::kAfterStart, link.other, op, link.lag}}, kAtOnce});
        }
    }
}

void Branching::add_conflict(const Hold& first, const Hold& second) {
    const Use& one = model_.uses[first.use];
    const Use& other = model_.uses[second.use];
    const double other_waits = rise(other.first, first.freed);
    const double one_waits = rise(one.first, second.freed);
    const auto [less, more] = std::minmax(other_waits, one_waits);
    const double score = less + (kShareOfDearerWay * more);
    if (count(branches_) == most_ && score <= branches_.back().score) return;
    // Another path may well avoid the conflict for nothing.
    const double routing = score * kShareForRouting;
    if (add_routing(one.last, true, routing) || add_routing(other.last, true, routing)) return;
    Branch branch{{Decision{Kind::kAfterEnd, one.last, other.first, one.release},
                   Decision{Kind::kAfterEnd, other.last, one.first, other.release}},
                  score};
    if (one_waits < other_waits) std::swap(branch.ways[0], branch.ways[1]);
    add(branch);
}

// An arc may only join events that are certain, or a cycle could close unseen. With rigid runs,
// which carry delay backwards, the whole path up to them must be. False if that is so already.
bool Branching::add_routing(OpId op, bool to_its_end, double score) {
    if (model_.has_rigid_runs) {
        const OpId fork = relaxation_.decided_until(model_.operations[op].train);
        if (fork < op || (fork == op && to_its_end && next_[op] != kNone)) {
            add_step(fork, score);
            return true;
        }
    } else if (!relaxation_.is_certain(op)) {
        add({{Decision{Kind::kBan, op}, Decision{Kind::kRequire, op}}, score});
        return true;
    } else if (to_its_end && relaxation_.open_steps(op) > 1 &&
               (fans_out_[op] == 0 || relaxation_.end(op) < relaxation_.time(next_[op]))) {
        add_step(op, score);
        return true;
    }
    return false;
}

void Branching::add_step(OpId op, double score) {
    add({{Decision{Kind::kRequireStep, op, next_[op]}, Decision{Kind::kBanStep, op, next_[op]}},
         score});
}

void Branching::add(const Branch& branch) {
    const auto same = std::ranges::find(branches_, branch.ways, &Branch::ways);
    if (same != branches_.end()) {
        if (same->score >= branch.score) return;
        branches_.erase(same);
    }
    const auto worse = [&](const Branch& other) { return other.score < branch.score; };
    branches_.insert(std::ranges::find_if(branches_, worse), branch);
    if (count(branches_) > most_) branches_.pop_back();
}

// Roughly what it costs to start an operation no earlier than `time`.
double Branching::rise(OpId op, Instant time) const {
    const Operation& operation = model_.operations[op];
    if (time > operation.deadline) time = kNever;
    const auto late = static_cast<double>(std::max<Seconds>(0, to_seconds(time - latest_[op])));
    const auto wait = static_cast<double>(to_seconds(time - relaxation_.time(op)));
    return model_.trains[operation.train].weight * (late + (kShareOfFreeWait * wait));
}

}  // namespace rerail
