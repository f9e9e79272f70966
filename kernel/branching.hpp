#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "relaxation.hpp"

namespace rerail {

struct Decision {
    enum class Kind : std::uint8_t {
        kImpossible,
        kBan,
        kRequire,
        kBanStep,
        kRequireStep,
        kAfterStart,
        kAfterEnd
    };
    Kind kind = Kind::kImpossible;
    OpId first = kNone;
    OpId second = kNone;
    Instant lag = 0;

    // False if it leaves no schedule.
    bool apply(Relaxation& relaxation) const;
    bool operator==(const Decision&) const = default;
};

// Two decisions, one of which every schedule obeys. The likelier comes first.
struct Branch {
    std::array<Decision, 2> ways;
    // A guess at what the cheaper way adds to the cost.
    double score = 0;
};

// Finds what keeps a relaxation's cheapest paths from being a valid schedule.
class Branching {
public:
    Branching(const Model& model, const Relaxation& relaxation);

    // The most promising branches, best first. None if the paths are a valid schedule.
    const std::vector<Branch>& find(int most);
    [[nodiscard]] std::int64_t effort() const { return effort_; }

private:
    struct Hold {
        Instant taken;
        Instant freed;
        UseId use;
        TrainId train;
    };

    void survey(TrainId train);
    void check_resource(const std::vector<Hold>& holds);
    void check_links(TrainId train);
    void add_conflict(const Hold& first, const Hold& second);
    [[nodiscard]] bool add_routing(OpId op, bool to_its_end, double score);
    void add_step(OpId op, double score);
    void add(const Branch& branch);
    [[nodiscard]] double rise(OpId op, Instant time) const;
    [[nodiscard]] bool on_path(OpId op) const { return surveyed_[op] == round_; }

    const Model& model_;
    const Relaxation& relaxation_;
    // No successor of the operation leads to another, so the earliest of them is its end.
    std::vector<char> fans_out_;
    std::vector<std::vector<Hold>> holds_;
    std::vector<ResourceId> held_;
    std::vector<OpId> next_;
    std::vector<Instant> latest_;
    std::vector<std::int64_t> surveyed_;
    std::int64_t round_ = 0;
    std::vector<Branch> branches_;
    int most_ = 1;
    std::int64_t effort_ = 0;
};

}  // namespace rerail
