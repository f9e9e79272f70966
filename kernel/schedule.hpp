#pragma once

#include <span>
#include <vector>

#include "model.hpp"

namespace rerail {

// When each operation starts, or kUnvisited. A train's path is its visited operations, in order.
struct Schedule {
    Schedule(const Model& model, std::vector<Instant> instants);

    std::vector<Instant> starts;
    Cost cost;

    [[nodiscard]] bool visits(OpId op) const { return starts[op] != kUnvisited; }
    [[nodiscard]] std::vector<OpId> in_time_order() const;
    [[nodiscard]] Cost cost_of(const Model& model, TrainId train) const;
    [[nodiscard]] std::vector<OpId> path_of(const Model& model, TrainId train) const;
    // The event that ends a visited operation; kNever for an exit.
    [[nodiscard]] Instant end_of(const Model& model, OpId op) const;
};

struct Event {
    Seconds time;
    TrainId train;
    int operation;
};

Schedule from_events(const Model& model, std::span<const Event> events);
std::vector<Event> to_events(const Model& model, const Schedule& schedule);

// How often a train is held up: a measure of how tangled the traffic is.
int count_waits(const Model& model, const Schedule& schedule);

}  // namespace rerail
