#include "dispatch.hpp"

#include "board.hpp"

namespace rerail {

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

std::variant<Schedule, TrainId> dispatch(const Model& model, std::vector<TrainId> order) {
    LeadersFirst{model}(order);
    Board board(model);
    for (const TrainId train : order) board.reserve(train);
    Placement placement;
    for (const TrainId train : order) {
        placement.path.assign(1, model.trains[train].entry);
        while (!model.is_exit(placement.path.back())) {
            placement.path.push_back(model.successors[placement.path.back()].front());
        }
        board.unreserve(train);
        if (!board.fit(placement)) return train;
    }
    return board.schedule();
}

}  // namespace rerail
