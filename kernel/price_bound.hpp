#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "schedule.hpp"

namespace rerail {

// A Lagrangian bound on one objective level. Each resource has a price at each tick of a time
// grid, and each train alone takes its cheapest run. What they pay, less the sum of all prices,
// is a lower bound whatever the prices are; a subgradient method raises it.
//
// It is strong where many trains queue for the same track, and the grid fits their times.
class PriceBound {
public:
    // `known` tells how long the grid must be, and how far the bound has to go.
    PriceBound(const Model& model, const Schedule& known, int level);

    // False if a grid of bearable size would be too coarse to say anything.
    [[nodiscard]] bool applies() const { return ticks_ > 0; }
    // True once more work would gain nothing.
    bool run(std::int64_t effort);
    [[nodiscard]] std::int64_t bound() const;

private:
    using Row = std::span<double>;

    void choose_grid(const Schedule& known);
    void set_releases();
    void iterate();
    double cheapest_run(TrainId train);
    void value_operation(OpId op);
    void value_leaving(OpId op, Row leaving);
    void trace_run(TrainId train);
    void move_prices(double value);
    [[nodiscard]] int tick_of(Seconds time) const;
    [[nodiscard]] int ticks_in(Instant duration) const;
    [[nodiscard]] int last_leaving(OpId op, int tick) const;
    [[nodiscard]] Row row(std::vector<double>& table, int index) const;
    [[nodiscard]] Row values_of(OpId op);

    const Model& model_;
    int level_;
    double target_;
    Seconds origin_ = 0;
    Seconds tick_length_ = 1;
    // Tick `ticks_` stands for all later times, when track is free of charge.
    int ticks_ = 0;
    // Every time in the problem lies on the grid, and then every cost is a multiple of this.
    std::int64_t cost_step_ = 0;
    std::vector<int> releases_;

    std::vector<double> prices_;
    std::vector<double> best_prices_;
    std::vector<double> totals_;   // of the prices before each tick
    std::vector<double> changes_;  // in the number of trains on a resource
    std::vector<double> excess_;   // that number less one, as a moving average
    std::vector<double> values_;   // of one train: the least cost from an operation and tick on
    std::vector<double> leaving_;

    double best_ = 0;
    double step_size_ = 0.1;
    int iterations_ = 0;
    int failures_ = 0;
};

}  // namespace rerail
