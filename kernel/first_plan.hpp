#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "schedule.hpp"

namespace rerail {

// Builds a schedule: trains go in one by one, and may push back those before them. Those that
// are in `kept` are there from the start. Gives the schedule, or the train that found no path.
//
// Up to `noise` seconds are added at random to the price of each operation.
std::variant<Schedule, TrainId> insert_trains(const Model& model, const std::vector<TrainId>& order,
                                              const Schedule* kept, double noise,
                                              std::uint64_t seed);

}  // namespace rerail
