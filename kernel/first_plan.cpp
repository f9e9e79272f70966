#include "first_plan.hpp"

#include <algorithm>
#include <utility>

#include "knob.hpp"
#include "path_finder.hpp"
#include "retimer.hpp"

namespace rerail {
namespace {

constexpr int kMostLabels = 200'000;

// Trains that are on the track at a fixed time stand there before anybody is routed.
std::vector<Gap> enter_standing_trains(Timetable& timetable) {
    const Model& model = timetable.model();
    std::vector<Gap> gaps;
    for (TrainId train = 0; train < count(model.trains); ++train) {
        const OpId entry = model.trains[train].entry;
        const Operation& operation = model.operations[entry];
        const bool stands = model.starts_on_track(train) && !model.is_exit(entry) &&
                            !operation.rigid && model.links_in[entry].empty() &&
                            whole_second(operation.deadline) == operation.earliest;
        const Instant own_place = 2 * static_cast<Instant>(train);
        gaps.push_back(stands ? timetable.enter(train, operation.earliest + own_place)
                              : Gap{.train = train});
    }
    return gaps;
}

}  // namespace

FirstPlan::FirstPlan(const Model& model, std::vector<TrainId> order, std::uint64_t seed)
    : model_(model), order_(std::move(order)), random_(seed) {}

std::optional<Schedule> FirstPlan::attempt() {
    Timetable timetable(model_);
    Retimer retimer(timetable);
    PathFinder finder(timetable);
    const std::vector<Gap> gaps = enter_standing_trains(timetable);
    if (!retimer.retime()) return std::nullopt;
    Manners manners{.push = KNOB(FPUSH, 2), .nudge = 0.2, .haste = 0.2, .noise = 1};
    if (attempts_++ > 0) manners.noise = random_.log_uniform(1, 1000);
    for (const TrainId train : order_) {
        timetable.commit();
        bool placed = false;
        // A push can break a deadline far away. A train that pushes nobody cannot.
        for (const double caution : {1.0, 1e9}) {
            Manners tried = manners;
            tried.nudge *= caution;
            tried.salt = random_.bits();
            if (!finder.find(gaps[train], tried, kMostLabels)) continue;
            timetable.fill(gaps[train], finder.steps());
            placed = retimer.retime();
            if (placed) break;
            timetable.rollback();
        }
        if (!placed) {
            promote(train);
            return std::nullopt;
        }
        retimer.update_latest();
    }
    return timetable.schedule();
}

void FirstPlan::promote(TrainId train) {
    const auto place = std::ranges::find(order_, train);
    const int ahead = static_cast<int>(place - order_.begin());
    std::rotate(order_.begin() + random_.below(ahead), place, place + 1);
}

}  // namespace rerail
