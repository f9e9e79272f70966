#include "price_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>

namespace rerail {
namespace {

constexpr int kPatience = 20;         // iterations without gain before the step shrinks
constexpr double kLeastShare = 0.02;  // of the newest excess in the moving average
constexpr double kMostCells = 2e6;    // operations or resources, times ticks
constexpr int kLeastTicksPerStep = 3;
constexpr double kForbidden = 1e300;
constexpr double kSmallestStep = 1e-4;

}  // namespace

PriceBound::PriceBound(const Model& model, const Schedule& known, int level)
    : model_(model), level_(level), target_(static_cast<double>(known.cost.levels[level])) {
    choose_grid(known);
    if (!applies()) return;
    set_releases();
    const auto cells = static_cast<std::size_t>(model.resources) * (ticks_ + 1);
    for (auto* table : {&prices_, &best_prices_, &totals_, &changes_, &excess_}) {
        table->resize(cells);
    }
    leaving_.resize(ticks_ + 1);
}

bool PriceBound::run(std::int64_t effort) {
    const auto finished = [&] {
        return !applies() || step_size_ < kSmallestStep || static_cast<double>(bound()) >= target_;
    };
    for (; effort > 0 && !finished(); effort -= 1 + (count(model_.operations) * ticks_ / 4)) {
        iterate();
    }
    return finished();
}

std::int64_t PriceBound::bound() const {
    // The margin is far above any rounding error in the sums.
    const double safe = std::max(0.0, best_ - (1e-7 * (target_ + 1)));
    const std::int64_t step = std::max<std::int64_t>(1, cost_step_);
    return static_cast<std::int64_t>(std::ceil(safe / static_cast<double>(step))) * step;
}

void PriceBound::choose_grid(const Schedule& known) {
    Seconds unit = 0;
    std::int64_t cost_step = 0;
    origin_ = to_seconds(kNever);
    for (OpId op = 0; op < count(model_.operations); ++op) {
        const Operation& operation = model_.operations[op];
        unit = std::gcd(unit, to_seconds(operation.earliest));
        unit = std::gcd(unit, to_seconds(operation.duration));
        for (const Link& link : model_.links_in[op]) unit = std::gcd(unit, to_seconds(link.lag));
        for (const Term& term : model_.terms[op]) unit = std::gcd(unit, term.threshold);
        if (model_.is_entry(op)) origin_ = std::min(origin_, to_seconds(operation.earliest));
    }
    for (const Use& use : model_.uses) unit = std::gcd(unit, to_seconds(use.release));
    unit = std::max<Seconds>(unit, 1);
    for (OpId op = 0; op < count(model_.operations); ++op) {
        for (const Term& term : model_.terms[op]) {
            if (term.level != level_) continue;
            cost_step = std::gcd(cost_step, std::gcd(term.coeff, term.increment));
            if (term.increment != 0) unit = 1;
        }
    }
    if (known.starts.empty()) return;
    const Seconds span = to_seconds(std::ranges::max(known.starts)) - origin_ + 1;
    const double rows = std::max(count(model_.operations), model_.resources);
    const double coarseness =
        static_cast<double>(span) / static_cast<double>(unit) * rows / kMostCells;
    tick_length_ = unit * static_cast<Seconds>(std::ceil(coarseness));
    if (tick_length_ == unit) {
        cost_step_ = cost_step * unit;
    } else if (static_cast<double>(tick_length_ * kLeastTicksPerStep) > model_.typical_step) {
        return;
    }
    ticks_ = static_cast<int>(span / tick_length_) + 1;
}

// A train that takes a resource again within its release time must not pay twice.
void PriceBound::set_releases() {
    releases_.resize(model_.uses.size());
    std::vector<TrainId> next_user(model_.resources, kNone);
    for (UseId id = count(model_.uses) - 1; id >= 0; --id) {
        const Use& use = model_.uses[id];
        releases_[id] = next_user[use.resource] == use.train ? 0 : ticks_in(use.release);
        next_user[use.resource] = use.train;
    }
}

void PriceBound::iterate() {
    double value = 0;
    for (ResourceId resource = 0; resource < model_.resources; ++resource) {
        const Row prices = row(prices_, resource);
        const Row totals = row(totals_, resource);
        std::exclusive_scan(prices.begin(), prices.end(), totals.begin(), 0.0);
        value -= totals.back();
    }
    std::ranges::fill(changes_, 0);
    for (TrainId train = 0; train < count(model_.trains); ++train) value += cheapest_run(train);
    move_prices(value);
}

double PriceBound::cheapest_run(TrainId train) {
    const Train& bounds = model_.trains[train];
    const auto cells = static_cast<std::size_t>(bounds.exit - bounds.entry + 1) * (ticks_ + 1);
    values_.resize(std::max(values_.size(), cells));
    for (OpId op = bounds.exit; op >= bounds.entry; --op) value_operation(op);
    trace_run(train);
    return std::ranges::min(values_of(bounds.entry));
}

void PriceBound::value_operation(OpId op) {
    const Operation& operation = model_.operations[op];
    const Row values = values_of(op);
    const Row leaving = leaving_;
    value_leaving(op, leaving);
    if (!operation.rigid) {
        for (int tick = ticks_ - 1; tick >= 0; --tick) {
            leaving[tick] = std::min(leaving[tick], leaving[tick + 1]);
        }
    } else if (last_leaving(op, 0) > ticks_in(operation.duration)) {
        for (int tick = 0; tick < ticks_; ++tick) {
            leaving[tick] = std::min(leaving[tick], leaving[tick + 1]);
        }
    }
    const Row later = leaving.subspan(ticks_in(operation.duration));
    std::ranges::fill(std::ranges::copy(later, values.begin()).out, values.end(), leaving.back());
    for (const UseId use : model_.taken(op)) {
        const Row totals = row(totals_, model_.uses[use].resource);
        for (int tick = 0; tick <= ticks_; ++tick) values[tick] -= totals[tick];
    }
    for (const Term& term : model_.terms[op]) {
        // On a coarse grid a tick stands for every time since the tick before.
        const Seconds first = origin_ - (cost_step_ > 0 ? 0 : tick_length_ - 1);
        for (int tick = 0; term.level == level_ && tick <= ticks_; ++tick) {
            values[tick] += static_cast<double>(term.at(to_instant(first + (tick * tick_length_))));
        }
    }
    std::ranges::fill(values.first(tick_of(to_seconds(operation.earliest))), kForbidden);
    std::ranges::fill(values.subspan(tick_of(to_seconds(operation.deadline)) + 1), kForbidden);
}

// The least cost from the moment the operation ends, with the prices of the holds that end there.
void PriceBound::value_leaving(OpId op, Row leaving) {
    std::ranges::fill(leaving, kForbidden);
    if (model_.is_exit(op)) leaving.back() = 0;
    for (const OpId successor : model_.successors[op]) {
        const Row values = values_of(successor);
        for (int tick = 0; tick <= ticks_; ++tick) {
            leaving[tick] = std::min(leaving[tick], values[tick]);
        }
    }
    for (const UseId use : model_.left[op]) {
        const Row totals = row(totals_, model_.uses[use].resource);
        const Row later = totals.subspan(releases_[use]);
        for (int tick = 0; tick < count(later); ++tick) leaving[tick] += later[tick];
        for (int tick = count(later); tick <= ticks_; ++tick) leaving[tick] += totals.back();
    }
}

void PriceBound::trace_run(TrainId train) {
    OpId op = model_.trains[train].entry;
    int tick = static_cast<int>(std::ranges::min_element(values_of(op)) - values_of(op).begin());
    while (op != kNone) {
        for (const UseId use : model_.taken(op)) ++row(changes_, model_.uses[use].resource)[tick];
        OpId next = kNone;
        int next_tick = ticks_;
        double least = 2 * kForbidden;
        const int first = std::min(ticks_, tick + ticks_in(model_.operations[op].duration));
        for (int end = first, last = last_leaving(op, tick); end <= last; ++end) {
            double paid = 0;
            for (const UseId use : model_.left[op]) {
                paid +=
                    row(totals_, model_.uses[use].resource)[std::min(ticks_, end + releases_[use])];
            }
            for (const OpId successor : model_.successors[op]) {
                if (paid + values_of(successor)[end] >= least) continue;
                least = paid + values_of(successor)[end];
                next = successor;
                next_tick = end;
            }
        }
        for (const UseId use : model_.left[op]) {
            --row(changes_,
                  model_.uses[use].resource)[std::min(ticks_, next_tick + releases_[use])];
        }
        op = next;
        tick = next_tick;
    }
}

// The volume algorithm (Barahona and Anbil): step from the best prices along the average excess.
void PriceBound::move_prices(double value) {
    if (value > best_ || iterations_ == 0) {
        best_ = value;
        best_prices_ = prices_;
        step_size_ = std::min(2.0, step_size_ * 1.05);
        failures_ = 0;
    } else if (++failures_ % kPatience == 0) {
        step_size_ *= 0.66;
    }
    const double share = std::max(kLeastShare, 1.0 / (1 + (iterations_++ / 10.0)));
    double norm = 1e-9;
    for (ResourceId resource = 0; resource < model_.resources; ++resource) {
        const Row changes = row(changes_, resource);
        const Row excess = row(excess_, resource);
        const Row prices = row(best_prices_, resource);
        double trains = 0;
        for (int tick = 0; tick < ticks_; ++tick) {
            trains += changes[tick];
            excess[tick] += share * (trains - 1 - excess[tick]);
            if (excess[tick] > 0 || prices[tick] > 0) norm += excess[tick] * excess[tick];
        }
    }
    const double step = step_size_ * (target_ - best_) / norm;
    for (std::size_t cell = 0; cell < prices_.size(); ++cell) {
        prices_[cell] = std::clamp(best_prices_[cell] + (step * excess_[cell]), 0.0, target_);
    }
}

// The first tick at or after a time.
int PriceBound::tick_of(Seconds time) const {
    const Seconds tick = (time - origin_ + tick_length_ - 1) / tick_length_;
    return static_cast<int>(std::clamp<Seconds>(tick, 0, ticks_));
}

int PriceBound::ticks_in(Instant duration) const {
    return static_cast<int>(std::min<Seconds>(ticks_, to_seconds(duration) / tick_length_));
}

// The last tick at which an operation that starts at `tick` can end.
int PriceBound::last_leaving(OpId op, int tick) const {
    const Operation& operation = model_.operations[op];
    if (!operation.rigid) return ticks_;
    const int rest = to_seconds(operation.duration) % tick_length_ == 0 ? 0 : 1;
    return std::min(ticks_, tick + ticks_in(operation.duration) + rest);
}

PriceBound::Row PriceBound::row(std::vector<double>& table, int index) const {
    const auto width = static_cast<std::size_t>(ticks_) + 1;
    return Row(table).subspan(index * width, width);
}

PriceBound::Row PriceBound::values_of(OpId op) {
    return row(values_, op - model_.trains[model_.operations[op].train].entry);
}

}  // namespace rerail
