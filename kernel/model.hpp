#pragma once

#include <array>
#include <optional>
#include <ranges>
#include <utility>
#include <vector>

#include "cost.hpp"
#include "lists.hpp"
#include "time.hpp"

namespace rerail {

// Operations are numbered across all trains, each train's in topological order.
using OpId = int;
using TrainId = int;
using ResourceId = int;
using UseId = int;
constexpr int kNone = -1;

// The problem as Python states it. Python has validated it.
struct Statement {
    struct Operation {
        Seconds min_duration = 0;
        std::vector<int> successors;
        Seconds start_lb = 0;
        std::optional<Seconds> start_ub;
        std::vector<std::pair<ResourceId, Seconds>> resources;
        bool rigid = false;
    };
    struct Term {
        TrainId train;
        int operation;
        Seconds threshold;
        std::int64_t coeff;
        std::int64_t increment;
        int level;
    };
    struct Link {
        TrainId first_train;
        int first_operation;
        TrainId second_train;
        int second_operation;
        Seconds lag;
    };

    std::vector<std::vector<Operation>> trains;
    std::vector<Term> terms;
    std::vector<Link> links;
    int resources = 0;
    int levels = 1;
};

struct Operation {
    Instant earliest = 0;
    Instant deadline = kNever - 1;
    Instant duration = 0;
    // The last start from which a free run costs nothing more; kNever when no cost lies ahead.
    Instant due = kNever;
    TrainId train = kNone;
    UseId first_use = 0;
    UseId end_use = 0;
    bool rigid = false;
    // Continues a rigid run that has no other way in or out, and shares its uses.
    bool chained = false;
    bool has_terms = false;
    bool has_links = false;

    [[nodiscard]] bool is_fixed_in_time() const { return whole_second(deadline) == earliest; }
};

// A resource held from the start of `first` to the end of `last`. They differ in rigid runs only.
struct Use {
    Instant release = 0;
    // The least time between taking and leaving.
    Instant length = 0;
    ResourceId resource = kNone;
    TrainId train = kNone;
    OpId first = kNone;
    OpId last = kNone;
    // Release times differ on this resource, so a train's earlier use can outlast its later one.
    bool uneven = false;
};

struct Term {
    Seconds threshold;
    std::int64_t coeff;
    std::int64_t increment;
    int level;

    [[nodiscard]] std::int64_t at(Instant start) const {
        const Seconds late = to_seconds(start) - threshold;
        return late < 0 ? 0 : (coeff * late) + increment;
    }
};

// One end of a link, as seen from the other.
struct Link {
    OpId other;
    Instant lag;
};

struct Train {
    OpId entry = kNone;
    OpId exit = kNone;
    // What a second of its delay costs, on the scale of `Model::level_weights`.
    double weight = 0;
    bool has_choice = false;
    // Some term lies on an operation that it might avoid.
    bool has_costly_choice = false;
    // It has one path and one time to start it, and cannot wait: a closed period, for example.
    bool pinned = false;
};

// The problem laid out for searching. It never changes, so any number of threads may share it.
struct Model {
    explicit Model(const Statement& statement);

    std::vector<Train> trains;
    std::vector<Operation> operations;
    std::vector<Use> uses;
    Lists<OpId> successors;
    Lists<OpId> predecessors;
    Lists<UseId> held;  // all uses that cover an operation
    Lists<UseId> left;  // the uses that end with it
    Lists<Term> terms;
    Lists<Link> links_in;
    Lists<Link> links_out;
    Lists<TrainId> leaders;  // the trains with a link into a train
    int resources = 0;
    int levels = 1;
    bool has_rigid_runs = false;
    // The mean length in seconds of the operations that take time.
    double typical_step = 1;
    // What a second of delay typically costs on each level.
    std::array<double, kMaxLevels> level_units{};
    // Folds the levels into one figure. It only guides; costs are always compared exactly.
    std::array<double, kMaxLevels> level_weights{};

    [[nodiscard]] auto taken(OpId op) const {
        return std::views::iota(operations[op].first_use, operations[op].end_use);
    }
    [[nodiscard]] auto operations_of(TrainId train) const {
        return std::views::iota(trains[train].entry, trains[train].exit + 1);
    }
    [[nodiscard]] bool is_entry(OpId op) const { return trains[operations[op].train].entry == op; }
    [[nodiscard]] bool is_exit(OpId op) const { return trains[operations[op].train].exit == op; }
    // It stands on the track from a known time on, whatever is decided.
    [[nodiscard]] bool starts_on_track(TrainId train) const {
        const OpId entry = trains[train].entry;
        return !held[entry].empty() && operations[entry].deadline < kNever - 1;
    }

    void charge(Cost& cost, OpId op, Instant start, int sign = 1) const {
        if (!operations[op].has_terms) return;
        for (const Term& term : terms[op]) cost.levels[term.level] += sign * term.at(start);
    }
    [[nodiscard]] double weigh(const Cost& cost) const;

private:
    void add_operations(const Statement& statement);
    void add_uses(const Statement& statement);
    void mark_uneven_uses();
    void add_terms(const Statement& statement);
    void add_links(const Statement& statement);
    void set_weights(const Statement& statement);
    void set_due_times();
    void set_typical_step();
};

}  // namespace rerail
