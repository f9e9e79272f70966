#include "dispatch.hpp"

#include <algorithm>

#include "board.hpp"

namespace rerail {
namespace {

bool take_first_path(const Model& model, TrainId train, const std::vector<char>& too_late,
                     const Schedule* kept, std::vector<OpId>& path) {
    const auto is_open = [&](OpId op) { return too_late[op] == 0; };
    const auto is_kept = [&](OpId op) {
        return kept != nullptr && kept->visits(op) && is_open(op);
    };
    path.assign(1, model.trains[train].entry);
    while (!model.is_exit(path.back())) {
        const auto successors = model.successors[path.back()];
        auto first = std::ranges::find_if(successors, is_kept);
        if (first == successors.end()) first = std::ranges::find_if(successors, is_open);
        if (first == successors.end()) return false;
        path.push_back(*first);
    }
    return too_late[path.front()] == 0;
}

}  // namespace

void LeadersFirst::operator()(std::vector<TrainId>& order) {
    wanted_.swap(order);
    order.clear();
    leaders_seen_.assign(model_.trains.size(), kNone);
    const auto reach = [&](TrainId train) {
        if (leaders_seen_[train] != kNone) return;
        leaders_seen_[train] = 0;
        stack_.push_back(train);
    };
    for (const TrainId wanted : wanted_) {
        for (reach(wanted); !stack_.empty();) {
            const TrainId train = stack_.back();
            const auto leaders = model_.leaders[train];
            if (leaders_seen_[train] < count(leaders)) {
                reach(leaders[leaders_seen_[train]++]);
            } else {
                order.push_back(train);
                stack_.pop_back();
            }
        }
    }
}

std::variant<Schedule, TrainId> dispatch(const Model& model, std::vector<TrainId> order,
                                         const Schedule* kept) {
    LeadersFirst{model}(order);
    Board board(model);
    for (const TrainId train : order) board.reserve(train);
    Placement placement;
    std::vector<char> too_late(model.operations.size());
    for (const TrainId train : order) {
        board.unreserve(train);
        while (true) {
            if (!take_first_path(model, train, too_late, kept, placement.path)) return train;
            if (board.fit(placement, kept)) break;
            if (board.missed() == kNone) return train;
            too_late[board.missed()] = 1;
        }
    }
    return board.schedule();
}

}  // namespace rerail
