#include "detours.hpp"

#include <cstdint>

#include "path_finder.hpp"
#include "retimer.hpp"

namespace rerail {
namespace {

// Some 10 ms: this comes after the search has had its time.
constexpr std::int64_t kMostEffort = 30'000;
constexpr int kMostLabels = 500;
constexpr double kPush = 100;

bool turns_off(const Timetable& timetable, OpId op) {
    const Model& model = timetable.model();
    return timetable.visits(op) && !model.is_exit(op) &&
           timetable.next(op) != model.successors[op].front();
}

int count_detours(const Timetable& timetable, TrainId train) {
    int detours = 0;
    for (OpId op = timetable.model().trains[train].entry; op != kNone; op = timetable.next(op)) {
        if (turns_off(timetable, op)) ++detours;
    }
    return detours;
}

Gap cut_detour(Timetable& timetable, OpId fork) {
    const Model& model = timetable.model();
    OpId first = fork;
    while (model.operations[first].chained) first = timetable.previous(first);
    OpId rejoin = model.successors[fork].front();
    while (!timetable.visits(rejoin)) rejoin = model.successors[rejoin].front();
    while (rejoin != kNone && model.operations[rejoin].chained) rejoin = timetable.next(rejoin);
    return timetable.cut(first, rejoin);
}

}  // namespace

Schedule without_needless_detours(const Model& model, const Schedule& schedule) {
    Timetable timetable(model);
    timetable.load(schedule);
    Retimer retimer(timetable);
    retimer.settle();
    PathFinder finder(timetable);
    const std::int64_t end = retimer.effort() + kMostEffort;
    for (OpId fork = 0; fork < count(model.operations); ++fork) {
        if (retimer.effort() + finder.effort() > end) break;
        if (!turns_off(timetable, fork)) continue;
        const TrainId train = model.operations[fork].train;
        const int detours = count_detours(timetable, train);
        const Cost cost = timetable.cost();
        const Gap gap = cut_detour(timetable, fork);
        const Manners manners{.push = kPush, .knock_on = kPush, .fork = fork};
        const bool found = finder.find(gap, manners, kMostLabels);
        if (found) timetable.fill(gap, finder.steps());
        if (found && count_detours(timetable, train) < detours && retimer.retime() &&
            timetable.cost() <= cost) {
            retimer.update_latest();
            timetable.commit();
        } else {
            timetable.rollback();
        }
    }
    return timetable.schedule();
}

}  // namespace rerail
