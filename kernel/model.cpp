#include "model.hpp"

#include <algorithm>

namespace rerail {
namespace {

// A second on one level guides the search like this many on the next.
constexpr double kLevelRatio = 50;

}  // namespace

Model::Model(const Statement& statement)
    : resources(statement.resources), levels(statement.levels) {
    add_operations(statement);
    add_uses(statement);
    mark_uneven_uses();
    add_terms(statement);
    add_links(statement);
    set_typical_step();
    set_weights(statement);
    set_due_times();
}

double Model::weigh(const Cost& cost) const {
    double total = 0;
    for (int level = 0; level < levels; ++level) {
        total += level_weights[level] * static_cast<double>(cost.levels[level]);
    }
    return total;
}

void Model::add_operations(const Statement& statement) {
    std::vector<std::vector<OpId>> forward;
    for (const auto& stated_train : statement.trains) {
        const OpId entry = count(operations);
        for (const auto& stated : stated_train) {
            Operation& operation = operations.emplace_back();
            operation.earliest = to_instant(stated.start_lb);
            if (stated.start_ub) operation.deadline = to_instant(*stated.start_ub + 1) - 1;
            operation.duration = to_instant(stated.min_duration);
            operation.train = count(trains);
            operation.rigid = stated.rigid && !stated.successors.empty();
            has_rigid_runs |= operation.rigid;
            forward.push_back(stated.successors);
            for (OpId& successor : forward.back()) successor += entry;
        }
        Train& train = trains.emplace_back(Train{.entry = entry, .exit = count(operations) - 1});
        train.pinned = operations[entry].is_fixed_in_time();
        for (OpId op = entry; op < train.exit; ++op) {
            train.has_choice |= forward[op].size() > 1;
            train.pinned &= operations[op].rigid && !train.has_choice;
        }
    }
    std::vector<std::vector<OpId>> backward(operations.size());
    for (OpId op = 0; op < count(operations); ++op) {
        for (const OpId successor : forward[op]) backward[successor].push_back(op);
    }
    for (OpId op = 0; op < count(operations); ++op) {
        if (!operations[op].rigid || backward[op].size() != 1) continue;
        const OpId before = backward[op].front();
        operations[op].chained = operations[before].rigid && forward[before].size() == 1;
    }
    successors = Lists(forward);
    predecessors = Lists(backward);
}

void Model::add_uses(const Statement& statement) {
    std::vector<std::vector<UseId>> covering(operations.size());
    for (OpId op = 0; op < count(operations); ++op) {
        Operation& operation = operations[op];
        const auto& stated = statement.trains[operation.train][op - trains[operation.train].entry];
        const auto& inherited = covering[operation.chained ? predecessors[op].front() : op];
        operation.first_use = count(uses);
        for (const auto& [resource, release] : stated.resources) {
            const auto same = [&, wanted = resource](UseId use) {
                return uses[use].resource == wanted;
            };
            const auto found = std::ranges::find_if(inherited, same);
            const UseId id = found == inherited.end() ? count(uses) : *found;
            if (id == count(uses)) {
                uses.push_back({.resource = resource, .train = operation.train, .first = op});
            }
            Use& use = uses[id];
            if (use.last != op) {
                use.last = op;
                use.length += operation.duration;
                use.release -= operation.duration;
                covering[op].push_back(id);
            }
            use.release = std::max(use.release, to_instant(release));
        }
        operation.end_use = count(uses);
    }
    std::vector<std::vector<UseId>> ending(operations.size());
    for (UseId use = 0; use < count(uses); ++use) ending[uses[use].last].push_back(use);
    held = Lists(covering);
    left = Lists(ending);
}

void Model::mark_uneven_uses() {
    std::vector<Instant> shortest(resources, kNever);
    std::vector<Instant> longest(resources, 0);
    for (const Use& use : uses) {
        shortest[use.resource] = std::min(shortest[use.resource], use.release);
        longest[use.resource] = std::max(longest[use.resource], use.release);
    }
    for (Use& use : uses) use.uneven = shortest[use.resource] != longest[use.resource];
}

void Model::add_terms(const Statement& statement) {
    std::vector<std::vector<Term>> by_operation(operations.size());
    for (const auto& term : statement.terms) {
        const OpId op = trains[term.train].entry + term.operation;
        by_operation[op].push_back({term.threshold, term.coeff, term.increment, term.level});
        operations[op].has_terms = true;
    }
    terms = Lists(by_operation);
    OpId furthest = kNone;
    for (OpId op = 0; op < count(operations); ++op) {
        if (operations[op].has_terms && furthest > op) {
            trains[operations[op].train].has_costly_choice = true;
        }
        for (const OpId successor : successors[op]) furthest = std::max(furthest, successor);
    }
}

void Model::add_links(const Statement& statement) {
    std::vector<std::vector<Link>> incoming(operations.size());
    std::vector<std::vector<Link>> outgoing(operations.size());
    std::vector<std::vector<TrainId>> ahead(trains.size());
    for (const auto& link : statement.links) {
        const OpId first = trains[link.first_train].entry + link.first_operation;
        const OpId second = trains[link.second_train].entry + link.second_operation;
        outgoing[first].push_back({second, to_instant(link.lag)});
        incoming[second].push_back({first, to_instant(link.lag)});
        operations[first].has_links = operations[second].has_links = true;
        ahead[link.second_train].push_back(link.first_train);
    }
    links_in = Lists(incoming);
    links_out = Lists(outgoing);
    leaders = Lists(ahead);
}

void Model::set_weights(const Statement& statement) {
    std::array<double, kMaxLevels> sums{};
    std::array<double, kMaxLevels> counts{};
    for (const auto& term : statement.terms) {
        const double step = static_cast<double>(term.increment) / typical_step;
        sums[term.level] += static_cast<double>(term.coeff) + step;
        counts[term.level] += term.coeff > 0 || term.increment > 0 ? 1 : 0;
    }
    double rank = 1;
    for (int level = levels - 1; level >= 0; --level) {
        level_units[level] = counts[level] > 0 ? sums[level] / counts[level] : 1;
        level_weights[level] = rank / level_units[level];
        rank *= kLevelRatio;
    }
    for (const auto& term : statement.terms) {
        double& weight = trains[term.train].weight;
        weight = std::max(weight, level_weights[term.level] * static_cast<double>(term.coeff));
    }
    // A train that costs nothing itself still holds up others.
    for (Train& train : trains) {
        if (train.weight == 0) train.weight = 1;
    }
}

void Model::set_due_times() {
    for (OpId op = count(operations) - 1; op >= 0; --op) {
        Operation& operation = operations[op];
        Instant due = successors[op].empty() ? kNever : -kNever;
        for (const OpId successor : successors[op]) {
            const Instant later = operations[successor].due;
            due = std::max(due, later == kNever ? kNever : later - operation.duration);
        }
        for (const Term& term : terms[op]) {
            if (term.coeff > 0) due = std::min(due, to_instant(term.threshold));
        }
        operation.due = due;
    }
}

void Model::set_typical_step() {
    double total = 0;
    double steps = 0;
    for (const Operation& operation : operations) {
        total += static_cast<double>(to_seconds(operation.duration));
        steps += operation.duration > 0 ? 1 : 0;
    }
    if (steps > 0) typical_step = total / steps;
}

}  // namespace rerail
