#include "prover.hpp"

#include <algorithm>

namespace rerail {
namespace {

constexpr int kBranchesTried = 4;
constexpr double kTrustInGuess = 0.3;

}  // namespace

Prover::Prover(const Model& model)
    : model_(model), relaxation_(model), branching_(model, relaxation_) {}

void Prover::pose(std::vector<TrainId> trains, const Schedule* rival) {
    limit_ = rival == nullptr ? Cost::infinite() : Cost{};
    if (rival != nullptr) {
        for (const TrainId train : trains) limit_ += rival->cost_of(model_, train);
    }
    best_.reset();
    stack_.clear();
    if (relaxation_.start(std::move(trains), rival)) expand();
}

bool Prover::run(std::int64_t effort, bool until_first) {
    const std::int64_t end = this->effort() + effort;
    while (!stack_.empty() && this->effort() < end && !(until_first && best_)) {
        const auto [decision, mark] = stack_.back();
        stack_.pop_back();
        relaxation_.undo(mark);
        if (decision.apply(relaxation_)) expand();
    }
    return stack_.empty();
}

// Tries both ways of a few branches, and opens the branch that raises the bound most.
void Prover::expand() {
    const Cost cost = relaxation_.cost();
    if (cost >= limit_) return;
    const std::vector<Branch>& branches = branching_.find(kBranchesTried);
    if (branches.empty()) {
        limit_ = cost;
        keep_schedule();
        return;
    }
    const Relaxation::Mark mark = relaxation_.mark();
    Branch chosen{.score = -1};
    for (Branch branch : branches) {
        std::array<double, 2> rises{};
        for (int way = 0; way < 2; ++way) {
            const bool feasible = branch.ways[way].apply(relaxation_);
            const Cost bound = feasible ? relaxation_.cost() : limit_;
            if (bound >= limit_) {
                if (branch.ways[1 - way].kind != Decision::Kind::kImpossible) {
                    stack_.push_back({branch.ways[1 - way], mark});
                }
                return;
            }
            rises[way] = std::max(0.0, model_.weigh(bound - cost));
            relaxation_.undo(mark);
        }
        if (rises[1] < rises[0]) std::swap(branch.ways[0], branch.ways[1]);
        const double guess = kTrustInGuess * std::min(branch.score, 1e30);
        branch.score = (rises[0] + guess + 1) * (rises[1] + guess + 1);
        if (branch.score > chosen.score) chosen = branch;
    }
    stack_.push_back({chosen.ways[1], mark});
    stack_.push_back({chosen.ways[0], mark});
}

void Prover::keep_schedule() {
    std::vector<Instant> starts(model_.operations.size(), kUnvisited);
    for (const TrainId train : relaxation_.trains()) {
        for (const OpId op : relaxation_.path(train)) starts[op] = relaxation_.time(op);
    }
    best_.emplace(model_, std::move(starts));
}

}  // namespace rerail
