#include "order_search.hpp"

#include <algorithm>
#include <numeric>

namespace rerail {
namespace {

constexpr double kRerouteChance = 0.25;
constexpr double kSwapChance = 0.3;
constexpr double kBlockChance = 0.4;
constexpr Range kReach{3, 40};  // how many places a train may move
// A move that is too dear so far is given up once this many trains in a row gain nothing.
constexpr int kPatience = 3;

// When a train is at the middle of its run: a better guide to its turn than when it enters.
Instant midway(const Schedule& schedule, const std::vector<OpId>& path) {
    return schedule.starts[path[path.size() / 2]];
}

}  // namespace

OrderSearch::OrderSearch(const Model& model, const Schedule& start, std::uint64_t seed)
    : model_(model),
      random_(seed),
      board_(model),
      leaders_first_(model),
      order_(model.trains.size()),
      placements_(model.trains.size()),
      candidate_placements_(model.trains.size()) {
    restart(start);
}

void OrderSearch::restart(const Schedule& start) {
    show_current(0);
    for (TrainId train = 0; train < count(order_); ++train) {
        placements_[train] = {.path = start.path_of(model_, train)};
    }
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, {}, [&](TrainId train) {
        return model_.trains[train].pinned ? kUnvisited : midway(start, placements_[train].path);
    });
    leaders_first_(order_);
    cost_ = {};
    while (shown_ < count(order_) && board_.fit(placements_[order_[shown_]])) {
        cost_ += placements_[order_[shown_++]].cost;
    }
    fitted_ = shown_;
    best_.reset();
    if (fitted_ == count(order_)) best_ = board_.schedule();
}

void OrderSearch::run(const Spell& spell) {
    if (order_.empty()) return;
    const std::int64_t end = board_.effort() + spell.effort;
    for (std::int64_t moves = 0; board_.effort() + moves < end; ++moves) {
        rerouted_ = propose();
        int from = 0;
        while (from < fitted_ && order_[from] == candidate_order_[from] &&
               order_[from] != rerouted_) {
            ++from;
        }
        if (from == count(order_)) continue;
        if (!place_candidate(from, Tolerance(model_, spell, cost_, random_))) continue;
        order_.swap(candidate_order_);
        for (int rank = from; rank < count(order_); ++rank) {
            std::swap(placements_[order_[rank]], candidate_placements_[order_[rank]]);
        }
        shown_ = fitted_ = count(order_);
        cost_ = candidate_cost_;
        if (!best_ || cost_ < best_->cost) best_ = board_.schedule();
    }
}

// Changes the candidate order, or one train's path, or both. Returns that train, if any.
TrainId OrderSearch::propose() {
    candidate_order_ = order_;
    const int rank = random_.below(count(order_));
    const TrainId train = order_[rank];
    const bool rerouting = model_.trains[train].has_choice && random_.chance(kRerouteChance);
    if (rerouting) {
        reroute(candidate_placements_[train].path = placements_[train].path);
        if (random_.chance(0.5)) return train;
    }
    const int other = near(rank);
    const auto first = candidate_order_.begin() + std::min(rank, other);
    const auto last = candidate_order_.begin() + std::max(rank, other) + 1;
    const double kind = random_.fraction();
    if (kind < kSwapChance) {
        std::iter_swap(first, last - 1);
    } else {
        const bool block = random_.chance(kBlockChance);
        const int length = std::min<int>(block ? 2 + random_.below(3) : 1, last - first);
        std::rotate(first, rank < other ? first + length : last - length, last);
    }
    leaders_first_(candidate_order_);
    return rerouting ? train : kNone;
}

int OrderSearch::near(int rank) {
    const int reach = 1 + static_cast<int>(random_.log_uniform(kReach));
    const int low = std::max(0, rank - reach);
    const int high = std::min(count(order_) - 1, rank + reach);
    const int other = low + random_.below(high - low);
    return std::min(high, other < rank ? other : other + 1);
}

// Leaves the path at one fork, and keeps to it again from where they meet.
void OrderSearch::reroute(std::vector<OpId>& path) {
    int fork = 0;
    for (int step = 0, forks = 0; step < count(path); ++step) {
        if (model_.successors[path[step]].size() > 1 && random_.below(++forks) == 0) fork = step;
    }
    const std::vector<OpId> rest(path.begin() + fork + 1, path.end());
    path.resize(fork + 1);
    const auto choices = model_.successors[path.back()];
    OpId op = choices[random_.below(count(choices) - 1)];
    if (op == rest.front()) op = choices.back();
    for (; !std::ranges::binary_search(rest, op); op = random_.pick(model_.successors[op])) {
        path.push_back(op);
    }
    path.insert(path.end(), std::ranges::lower_bound(rest, op), rest.end());
}

// Places the candidate from rank `from` on. It stays on the board only if it is accepted.
bool OrderSearch::place_candidate(int from, const Tolerance& tolerance) {
    show_current(from);
    int moved_until = count(order_);
    while (moved_until > from && order_[moved_until - 1] == candidate_order_[moved_until - 1]) {
        --moved_until;
    }
    // Until a train is placed anew, it counts with the cost that it has now.
    candidate_cost_ = cost_;
    // An order that deadlocks gives way to any that does not.
    const auto accepted = [&] {
        return fitted_ < count(order_) || tolerance.accepts(candidate_cost_);
    };
    int rank = from;
    for (int gainless = 0; rank < count(order_);) {
        const TrainId train = candidate_order_[rank];
        Placement& placement = candidate_placements_[train];
        if (train != rerouted_) placement.path = placements_[train].path;
        if (!board_.fit(placement)) break;
        candidate_cost_ += placement.cost - placements_[train].cost;
        gainless = placement.cost < placements_[train].cost ? 0 : gainless + 1;
        if (++rank >= moved_until && gainless >= kPatience && !accepted()) break;
    }
    if (rank == count(order_) && accepted()) return true;
    while (rank > from) board_.take_back(candidate_placements_[candidate_order_[--rank]]);
    return false;
}

void OrderSearch::show_current(int ranks) {
    while (shown_ > ranks) board_.take_back(placements_[order_[--shown_]]);
    while (shown_ < ranks) board_.put(placements_[order_[shown_++]]);
}

}  // namespace rerail
