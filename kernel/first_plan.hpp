#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "random.hpp"
#include "schedule.hpp"

namespace rerail {

// Builds a schedule from nothing: trains go in one by one, and may push back those before them.
class FirstPlan {
public:
    FirstPlan(const Model& model, std::vector<TrainId> order, std::uint64_t seed);

    // After a failure, the next attempt takes the train that failed sooner.
    std::optional<Schedule> attempt();

private:
    void promote(TrainId train);

    const Model& model_;
    std::vector<TrainId> order_;
    Random random_;
    int attempts_ = 0;
};

}  // namespace rerail
