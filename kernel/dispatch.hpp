#pragma once

#include <span>
#include <variant>
#include <vector>

#include "schedule.hpp"

namespace rerail {

// The same order, except that a train with a link into another comes just before it.
class LeadersFirst {
public:
    explicit LeadersFirst(const Model& model) : model_(model) {}
    void operator()(std::vector<TrainId>& order);

private:
    const Model& model_;
    std::vector<TrainId> wanted_;
    std::vector<TrainId> stack_;
    std::vector<int> leaders_seen_;
};

// What a dispatching rule does: places the trains in this order, each on its first path and as
// early as it fits. An operation whose deadline it misses gives way to the next at that fork.
// As far as a train runs in `kept`, it goes that way and no sooner.
// Gives the schedule, or the train that found no room.
std::variant<Schedule, TrainId> dispatch(const Model& model, std::vector<TrainId> order,
                                         const Schedule* kept);

}  // namespace rerail
