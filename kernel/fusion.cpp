#include "fusion.hpp"

#include <algorithm>
#include <vector>

namespace rerail {
namespace {

// For each train, the trains whose kept run its offered run would clash with.
using Clashes = std::vector<std::vector<TrainId>>;

struct Hold {
    Instant taken;
    Instant freed;
    TrainId train;
    bool offered;
};

void add_holds(const Model& model, const Schedule& schedule, TrainId train, bool offered,
               std::vector<std::vector<Hold>>& holds) {
    for (const OpId op : schedule.path_of(model, train)) {
        for (const UseId id : model.taken(op)) {
            const Use& use = model.uses[id];
            const Instant freed = after(schedule.end_of(model, use.last), use.release);
            holds[use.resource].push_back({schedule.starts[op], freed, train, offered});
        }
    }
}

void add_resource_clashes(std::vector<Hold>& holds, Clashes& clashes) {
    std::ranges::sort(holds, {}, &Hold::taken);
    for (auto first = holds.begin(); first != holds.end(); ++first) {
        for (auto other = first + 1; other != holds.end() && other->taken < first->freed; ++other) {
            if (first->offered == other->offered || first->train == other->train) continue;
            const Hold& offered = first->offered ? *first : *other;
            clashes[offered.train].push_back(first->offered ? other->train : first->train);
        }
    }
}

void add_link_clashes(const Model& model, const Schedule& kept, const Schedule& offered,
                      Clashes& clashes) {
    for (OpId op = 0; op < count(model.operations); ++op) {
        for (const Link& link : model.links_out[op]) {
            const auto broken = [&](const Schedule& first, const Schedule& second) {
                return first.visits(op) && second.visits(link.other) &&
                       second.starts[link.other] < after(first.starts[op], link.lag);
            };
            const TrainId leader = model.operations[op].train;
            const TrainId follower = model.operations[link.other].train;
            if (broken(offered, kept)) clashes[leader].push_back(follower);
            if (broken(kept, offered)) clashes[follower].push_back(leader);
        }
    }
}

// The set of trains with the greatest total gain that includes all its members' clashes.
// Gains flow along clashes to pay for losses; the set is what unspent gains can still reach.
class BestClosure {
public:
    BestClosure(const Clashes& clashes, std::vector<double> gains)
        : gains_(std::move(gains)), edges_of_(gains_.size()), reached_by_(gains_.size()) {
        for (TrainId train = 0; train < count(clashes); ++train) {
            for (const TrainId other : clashes[train]) {
                add_edge(train, other, kEndless);
                add_edge(other, train, 0);
            }
        }
        for (TrainId loser = reach(); loser != kNone; loser = reach()) pay(loser);
    }

    [[nodiscard]] bool contains(TrainId train) const { return reached_by_[train] != kUnreached; }

private:
    static constexpr double kEndless = 1e300;
    static constexpr int kUnreached = -2;
    // Edge i ^ 1 is the reverse of edge i.
    struct Edge {
        TrainId to;
        double room;
    };

    void add_edge(TrainId from, TrainId to, double room) {
        edges_of_[from].push_back(count(edges_));
        edges_.push_back({to, room});
    }

    TrainId reach() {
        std::vector<TrainId> queue;
        for (TrainId train = 0; train < count(gains_); ++train) {
            reached_by_[train] = gains_[train] > 0 ? kNone : kUnreached;
            if (gains_[train] > 0) queue.push_back(train);
        }
        for (int index = 0; index < count(queue); ++index) {
            for (const int edge : edges_of_[queue[index]]) {
                const auto [to, room] = edges_[edge];
                if (room <= 0 || contains(to)) continue;
                reached_by_[to] = edge;
                if (gains_[to] < 0) return to;
                queue.push_back(to);
            }
        }
        return kNone;
    }

    void pay(TrainId loser) {
        double amount = -gains_[loser];
        TrainId payer = loser;
        for (; reached_by_[payer] != kNone; payer = edges_[reached_by_[payer] ^ 1].to) {
            amount = std::min(amount, edges_[reached_by_[payer]].room);
        }
        amount = std::min(amount, gains_[payer]);
        gains_[payer] -= amount;
        gains_[loser] += amount;
        for (TrainId train = loser; train != payer; train = edges_[reached_by_[train] ^ 1].to) {
            edges_[reached_by_[train]].room -= amount;
            edges_[reached_by_[train] ^ 1].room += amount;
        }
    }

    std::vector<double> gains_;
    std::vector<Edge> edges_;
    std::vector<std::vector<int>> edges_of_;
    std::vector<int> reached_by_;
};

}  // namespace

Schedule fuse(const Model& model, const Schedule& kept, const Schedule& offered) {
    std::vector<std::vector<Hold>> holds(model.resources);
    std::vector<double> gains(model.trains.size());
    for (TrainId train = 0; train < count(model.trains); ++train) {
        const auto same = [&](OpId op) { return kept.starts[op] == offered.starts[op]; };
        if (std::ranges::all_of(model.operations_of(train), same)) continue;
        add_holds(model, kept, train, false, holds);
        add_holds(model, offered, train, true, holds);
        gains[train] = model.weigh(kept.cost_of(model, train) - offered.cost_of(model, train));
    }
    Clashes clashes(model.trains.size());
    for (auto& on_resource : holds) add_resource_clashes(on_resource, clashes);
    add_link_clashes(model, kept, offered, clashes);
    for (auto& others : clashes) {
        std::ranges::sort(others);
        others.erase(std::ranges::unique(others).begin(), others.end());
    }
    const BestClosure taken(clashes, std::move(gains));
    std::vector<Instant> starts = kept.starts;
    for (OpId op = 0; op < count(starts); ++op) {
        if (taken.contains(model.operations[op].train)) starts[op] = offered.starts[op];
    }
    const Schedule fused(model, std::move(starts));
    // The gains fold the levels into one figure, so the true costs have the last word.
    const Schedule& better = offered.cost < kept.cost ? offered : kept;
    return fused.cost <= better.cost ? fused : better;
}

}  // namespace rerail
