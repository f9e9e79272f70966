#include "first_plan.hpp"

#include "path_finder.hpp"
#include "random.hpp"
#include "retimer.hpp"

namespace rerail {
namespace {

constexpr double kPush = 2;
constexpr int kMostLabels = 200'000;

// It is on the track at a fixed time, and can wait there.
bool stands(const Model& model, TrainId train) {
    const OpId entry = model.trains[train].entry;
    const Operation& operation = model.operations[entry];
    return model.starts_on_track(train) && operation.is_fixed_in_time() && !operation.rigid &&
           !model.is_exit(entry) && !operation.has_links;
}

}  // namespace

std::variant<Schedule, TrainId> insert_trains(const Model& model, const std::vector<TrainId>& order,
                                              const Schedule* kept, double noise,
                                              std::uint64_t seed) {
    Timetable timetable(model);
    Retimer retimer(timetable);
    PathFinder finder(timetable);
    Random random(seed);
    if (kept != nullptr) {
        timetable.load(*kept);
        retimer.settle();
    }
    // Trains that stand on the track are there before anybody is routed through them.
    std::vector<Gap> gaps;
    for (const TrainId train : order) {
        if (timetable.visits(model.trains[train].entry)) continue;
        gaps.push_back({.train = train});
        if (kept != nullptr || !stands(model, train)) continue;
        const Instant own_place = 2 * static_cast<Instant>(gaps.size());
        const Instant time = model.operations[model.trains[train].entry].earliest + own_place;
        gaps.back() = timetable.enter(train, time);
    }
    if (!retimer.retime()) return order.back();
    const auto insert = [&](const Gap& gap, double nudge) {
        const Manners manners{.push = kPush,
                              .knock_on = kPush,
                              .nudge = nudge,
                              .haste = 0.2,
                              .noise = noise,
                              .salt = random.bits()};
        if (!finder.find(gap, manners, kMostLabels)) return false;
        timetable.commit();
        timetable.fill(gap, finder.steps());
        if (retimer.retime()) return true;
        timetable.rollback();
        return false;
    };
    for (const Gap& gap : gaps) {
        // A push can break a deadline far away. A train that pushes nobody cannot.
        if (!insert(gap, 0.2) && !insert(gap, 1e9)) return gap.train;
        retimer.update_latest();
    }
    return timetable.schedule();
}

}  // namespace rerail
