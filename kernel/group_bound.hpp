#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "prover.hpp"
#include "timetable.hpp"

namespace rerail {

// A bound from groups of trains, each solved exactly as if the others did not exist.
//
// Groups start as single trains. One that could do better alone than it does in the best known
// schedule joins a group that is in its way. When none could, that schedule is optimal.
class GroupBound {
public:
    GroupBound(const Model& model, const Schedule& known);

    void update(const Schedule& known);
    // Gives a better schedule, if some group's best turned out to be in nobody's way.
    std::optional<Schedule> run(std::int64_t effort);
    [[nodiscard]] Cost bound() const;

private:
    struct Group {
        std::vector<TrainId> trains;
        Cost bound;
        Cost share;  // of the known schedule's cost
        std::vector<Step> best;
        bool solved = false;
        std::int64_t spent = 0;
    };

    int choose();
    void work_on(int index, std::int64_t effort);
    void keep_runs(Group& group, const Schedule& schedule) const;
    [[nodiscard]] int group_in_the_way(int index) const;
    template <typename Note>
    void for_each_clash(const Step& step, Instant end, Note note) const;
    void merge(int index, int other);
    Schedule adopt(const Group& group);

    const Model& model_;
    Schedule known_;
    Timetable timetable_;
    Prover prover_;
    std::vector<Group> groups_;
    std::vector<int> group_of_;
    int posed_ = kNone;
    std::int64_t posed_until_ = 0;
};

}  // namespace rerail
