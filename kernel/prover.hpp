#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "branching.hpp"

namespace rerail {

// Branch and bound on conflicts, for some of the trains alone. It can stop and go on.
class Prover {
public:
    explicit Prover(const Model& model);
    Prover(const Prover&) = delete;
    Prover& operator=(const Prover&) = delete;

    // Starts to look for the cheapest schedule of these trains, if it beats their runs in `rival`.
    void pose(std::vector<TrainId> trains, const Schedule* rival);
    // From now on only schedules that cost less than this are of interest.
    void tighten(const Cost& limit) { limit_ = std::min(limit_, limit); }
    // True once the search is complete: then nothing costs less than `limit`.
    bool run(std::int64_t effort, bool until_first);

    [[nodiscard]] const Cost& limit() const { return limit_; }
    // The best schedule that was found. The other trains are absent from it.
    [[nodiscard]] const std::optional<Schedule>& best() const { return best_; }
    [[nodiscard]] std::int64_t effort() const { return relaxation_.effort() + branching_.effort(); }

private:
    struct Open {
        Decision decision;
        Relaxation::Mark mark;
    };

    void expand();
    void keep_schedule();

    const Model& model_;
    Relaxation relaxation_;
    Branching branching_;
    std::vector<Open> stack_;
    Cost limit_;
    std::optional<Schedule> best_;
};

}  // namespace rerail
