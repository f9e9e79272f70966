#include "group_bound.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace rerail {
namespace {

// A group keeps the prover for this long, or for three times all it has had before.
constexpr std::int64_t kFirstTurn = 100'000;

}  // namespace

GroupBound::GroupBound(const Model& model, const Schedule& known)
    : model_(model), known_(known), timetable_(model), prover_(model) {
    for (TrainId train = 0; train < count(model.trains); ++train) {
        groups_.push_back({.trains = {train}});
        group_of_.push_back(train);
    }
    update(known);
}

void GroupBound::update(const Schedule& known) {
    known_ = known;
    timetable_.load(known);
    for (Group& group : groups_) {
        group.share = {};
        for (const TrainId train : group.trains) group.share += known.cost_of(model_, train);
    }
    if (posed_ != kNone && groups_[posed_].share < prover_.limit()) {
        prover_.tighten(groups_[posed_].share);
        keep_runs(groups_[posed_], known);
    }
}

std::optional<Schedule> GroupBound::run(std::int64_t effort) {
    for (const std::int64_t end = prover_.effort() + effort; prover_.effort() < end;) {
        const int index = choose();
        if (index == kNone) break;
        const Group& group = groups_[index];
        if (!group.solved) work_on(index, end - prover_.effort());
        if ((group.solved ? group.bound : prover_.limit()) >= group.share) continue;
        const int other = group_in_the_way(index);
        if (other == kNone) return adopt(group);
        if (group.solved) merge(index, other);
    }
    return std::nullopt;
}

Cost GroupBound::bound() const {
    Cost total;
    for (const Group& group : groups_) total += group.bound;
    return total;
}

// Of the groups that might do better alone, the one that has been least trouble.
int GroupBound::choose() {
    const auto open = [&](int index) { return groups_[index].bound < groups_[index].share; };
    if (posed_ != kNone && open(posed_) && groups_[posed_].spent < posed_until_) return posed_;
    const auto trouble = [&](int index) {
        return std::pair(groups_[index].spent, groups_[index].trains.size());
    };
    int chosen = kNone;
    for (int index = 0; index < count(groups_); ++index) {
        if (open(index) && (chosen == kNone || trouble(index) < trouble(chosen))) chosen = index;
    }
    if (chosen != kNone) posed_until_ = kFirstTurn + (4 * groups_[chosen].spent);
    return chosen;
}

void GroupBound::work_on(int index, std::int64_t effort) {
    Group& group = groups_[index];
    const std::int64_t before = prover_.effort();
    const bool fresh = std::exchange(posed_, index) != index;
    const Cost limit = fresh ? group.share : prover_.limit();
    if (fresh) {
        prover_.pose(group.trains, &known_);
        keep_runs(group, known_);
    }
    group.solved = prover_.run(std::min(effort, posed_until_ - group.spent), false);
    group.spent += prover_.effort() - before;
    if (const auto& best = prover_.best(); best && prover_.limit() < limit) keep_runs(group, *best);
    if (group.solved) {
        group.bound = prover_.limit();
        posed_ = kNone;
    }
}

void GroupBound::keep_runs(Group& group, const Schedule& schedule) const {
    group.best.clear();
    for (const TrainId train : group.trains) {
        for (const OpId op : schedule.path_of(model_, train)) {
            group.best.push_back({op, schedule.starts[op]});
        }
    }
}

// The group whose known runs overlap this group's best the longest, for its size.
int GroupBound::group_in_the_way(int index) const {
    std::map<int, double> overlaps;
    const auto note = [&](OpId op, Instant overlap) {
        const int other = group_of_[model_.operations[op].train];
        if (other == index || overlap <= 0) return;
        const double weight = static_cast<double>(overlap) / count(groups_[other].trains);
        overlaps[other] = std::max(overlaps[other], weight);
    };
    const std::vector<Step>& steps = groups_[index].best;
    for (int step = 0; step < count(steps); ++step) {
        const Instant end = model_.is_exit(steps[step].op) ? kNever : steps[step + 1].time;
        for_each_clash(steps[step], end, note);
    }
    const auto most =
        std::ranges::max_element(overlaps, {}, [](auto entry) { return entry.second; });
    return most == overlaps.end() ? kNone : most->first;
}

// Notes each operation of the known schedule that a step would clash with, and for how long.
template <typename Note>
void GroupBound::for_each_clash(const Step& step, Instant end, Note note) const {
    const auto [op, time] = step;
    for (const UseId id : model_.held[op]) {
        const Use& use = model_.uses[id];
        const Instant freed = after(end, use.last == op ? use.release : 0);
        const auto queue = timetable_.queue(use.resource);
        const auto gone = [&, taken = time](UseId other) {
            return timetable_.freed(other) <= taken;
        };
        for (auto other = std::ranges::partition_point(queue, gone);
             other != queue.end() && timetable_.taken(*other) < freed; ++other) {
            note(model_.uses[*other].first,
                 std::min(freed - timetable_.taken(*other), timetable_.freed(*other) - time));
        }
    }
    for (const Link& link : model_.links_in[op]) {
        if (!known_.visits(link.other)) continue;
        note(link.other, after(known_.starts[link.other], link.lag) - time);
    }
    for (const Link& link : model_.links_out[op]) {
        if (!known_.visits(link.other)) continue;
        note(link.other, after(time, link.lag) - known_.starts[link.other]);
    }
}

void GroupBound::merge(int index, int other) {
    Group& group = groups_[index];
    const Group joining = std::exchange(groups_[other], {});
    for (const TrainId train : joining.trains) {
        group.trains.push_back(train);
        group_of_[train] = index;
    }
    group.bound += joining.bound;
    group.share += joining.share;
    group.spent += joining.spent;
    group.solved = false;
    if (posed_ == other) posed_ = kNone;
}

Schedule GroupBound::adopt(const Group& group) {
    std::vector<Instant> starts = known_.starts;
    for (const TrainId train : group.trains) {
        for (const OpId op : model_.operations_of(train)) starts[op] = kUnvisited;
    }
    for (const auto [op, time] : group.best) starts[op] = time;
    update({model_, std::move(starts)});
    return known_;
}

}  // namespace rerail
