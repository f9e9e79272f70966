#include "schedule.hpp"

#include <algorithm>
#include <utility>

namespace rerail {

Schedule::Schedule(const Model& model, std::vector<Instant> instants)
    : starts(std::move(instants)) {
    for (OpId op = 0; op < count(starts); ++op) {
        if (visits(op)) model.charge(cost, op, starts[op]);
    }
}

std::vector<OpId> Schedule::in_time_order() const {
    std::vector<OpId> order;
    for (OpId op = 0; op < count(starts); ++op) {
        if (visits(op)) order.push_back(op);
    }
    std::ranges::stable_sort(order, {}, [&](OpId op) { return starts[op]; });
    return order;
}

Cost Schedule::cost_of(const Model& model, TrainId train) const {
    Cost total;
    for (const OpId op : model.operations_of(train)) {
        if (visits(op)) model.charge(total, op, starts[op]);
    }
    return total;
}

std::vector<OpId> Schedule::path_of(const Model& model, TrainId train) const {
    std::vector<OpId> path;
    for (const OpId op : model.operations_of(train)) {
        if (visits(op)) path.push_back(op);
    }
    return path;
}

Instant Schedule::end_of(const Model& model, OpId op) const {
    Instant end = kNever;
    for (const OpId successor : model.successors[op]) {
        if (visits(successor)) end = std::min(end, starts[successor]);
    }
    return end;
}

Schedule from_events(const Model& model, std::span<const Event> events) {
    std::vector<Instant> starts(model.operations.size(), kUnvisited);
    Instant clock = -kPlace;
    for (const Event& event : events) {
        clock = std::max(clock + kPlace, to_instant(event.time));
        starts[model.trains[event.train].entry + event.operation] = clock;
    }
    return {model, std::move(starts)};
}

std::vector<Event> to_events(const Model& model, const Schedule& schedule) {
    std::vector<Event> events;
    for (const OpId op : schedule.in_time_order()) {
        const TrainId train = model.operations[op].train;
        events.push_back({to_seconds(schedule.starts[op]), train, op - model.trains[train].entry});
    }
    return events;
}

int count_waits(const Model& model, const Schedule& schedule) {
    int waits = 0;
    for (TrainId train = 0; train < count(model.trains); ++train) {
        Instant ready = 0;
        for (const OpId op : schedule.path_of(model, train)) {
            const Instant start = whole_second(schedule.starts[op]);
            waits += start > std::max(ready, model.operations[op].earliest) ? 1 : 0;
            ready = start + model.operations[op].duration;
        }
    }
    return waits;
}

}  // namespace rerail
