#include "ruin.hpp"

#include <algorithm>
#include <cmath>

namespace rerail {
namespace {

// Where a move starts.
constexpr double kAnyTrainChance = 0.2;
constexpr double kFavourForLate = 0.8;  // otherwise its chance grows with this power of its delay
constexpr double kAnyEventChance = 0.2;
constexpr double kWaitBonus = 0.3;  // otherwise with the wait, plus this many typical steps
constexpr double kUpstreamChance = 0.4;

// Which trains it takes.
constexpr double kBlockerChance = 0.5;
constexpr double kOnlyBlockerChance = 0.3;
constexpr double kMoreChance = 0.5;
constexpr int kMostTrains = 6;

// How much of their runs. Ranges are in typical steps.
constexpr Range kReachBack{3, 30};
constexpr Range kReachAhead{3, 80};
constexpr Range kNear{0.1, 2};
constexpr double kToExitChance = 0.35;
constexpr double kWholeRunChance = 0.08;
constexpr double kLongestSpan = 1e9;  // seconds, so that no sum of instants overflows

}  // namespace

Ruin::Ruin(const Timetable& timetable, Random& random)
    : timetable_(timetable), model_(timetable.model()), random_(random) {}

void Ruin::survey() {
    shares_.clear();
    double total = 0;
    for (TrainId train = 0; train < count(model_.trains); ++train) {
        Cost cost;
        for (OpId op = model_.trains[train].entry; op != kNone; op = timetable_.next(op)) {
            model_.charge(cost, op, timetable_.time(op));
        }
        shares_.push_back(
            total += std::pow(model_.weigh(cost) / model_.trains[train].weight, kFavourForLate));
    }
}

void Ruin::choose() {
    stretches_.clear();
    neighbours_.clear();
    const OpId centre = pick_event();
    const OpId blocker = random_.chance(kBlockerChance) ? blocker_of(centre) : kNone;
    from_ = timetable_.time(blocker == kNone ? centre : blocker) - draw_span(kReachBack);
    until_ = timetable_.time(centre) + draw_span(kReachAhead);
    if (random_.chance(kToExitChance)) until_ = kNever;
    if (random_.chance(kWholeRunChance)) {
        from_ = 0;
        until_ = kNever;
    }
    if (blocker == kNone || !random_.chance(kOnlyBlockerChance)) add(centre);
    if (blocker != kNone) add(blocker);
    int surveyed = 0;
    while (count(stretches_) < kMostTrains && random_.chance(kMoreChance)) {
        for (; surveyed < count(stretches_); ++surveyed) collect_neighbours(stretches_[surveyed]);
        const int before = count(stretches_);
        for (int tries = 0; tries < 4 && !neighbours_.empty() && count(stretches_) == before;
             ++tries) {
            add(random_.pick(neighbours_));
        }
    }
}

Instant Ruin::draw_span(Range steps) {
    const double seconds = model_.typical_step * random_.log_uniform(steps);
    return to_instant(static_cast<Seconds>(std::min(seconds, kLongestSpan)));
}

// A wait of a late train, or one further up the chain of waits that causes it.
OpId Ruin::pick_event() {
    TrainId train = random_.below(count(shares_));
    if (shares_.back() > 0 && !random_.chance(kAnyTrainChance)) {
        const auto found = std::ranges::lower_bound(shares_, random_.fraction() * shares_.back());
        train = static_cast<TrainId>(found - shares_.begin());
    }
    OpId op = pick_wait(train);
    while (random_.chance(kUpstreamChance)) {
        OpId earlier = blocker_of(op);
        while (earlier != kNone && blocker_of(earlier) == kNone)
            earlier = timetable_.previous(earlier);
        if (earlier == kNone) break;
        op = earlier;
    }
    return op;
}

OpId Ruin::pick_wait(TrainId train) {
    path_.clear();
    for (OpId op = model_.trains[train].entry; op != kNone; op = timetable_.next(op)) {
        path_.push_back(op);
    }
    if (random_.chance(kAnyEventChance)) return random_.pick(path_);
    OpId chosen = random_.pick(path_);
    double total = 0;
    for (int index = 1; index < count(path_); ++index) {
        const OpId before = path_[index - 1];
        const OpId op = path_[index];
        const Instant ready =
            std::max(model_.operations[op].earliest,
                     timetable_.time(before) + model_.operations[before].duration);
        const auto wait = static_cast<double>(to_seconds(timetable_.time(op)) - to_seconds(ready));
        if (wait <= 0) continue;
        const double share = wait + (kWaitBonus * model_.typical_step);
        total += share;
        if (random_.chance(share / total)) chosen = op;
    }
    return chosen;
}

// The other train's operation that this one had to wait for, if any.
OpId Ruin::blocker_of(OpId op) const {
    const Instant start = whole_second(timetable_.time(op));
    for (const UseId use : model_.taken(op)) {
        const UseId other = timetable_.ahead(use);
        if (other == kNone || model_.uses[other].train == model_.uses[use].train) continue;
        if (timetable_.freed(other) >= start) return model_.uses[other].last;
    }
    if (!model_.operations[op].has_links) return kNone;
    for (const Link& link : model_.links_in[op]) {
        if (timetable_.visits(link.other) && timetable_.time(link.other) + link.lag >= start) {
            return link.other;
        }
    }
    return kNone;
}

void Ruin::add(OpId op) {
    const TrainId train = model_.operations[op].train;
    for (const Stretch& stretch : stretches_) {
        if (model_.operations[stretch.first].train == train) return;
    }
    OpId first = op;
    for (OpId before = timetable_.previous(first); before != kNone;
         before = timetable_.previous(first)) {
        if (timetable_.time(first) < from_ && !model_.operations[first].chained) break;
        first = before;
    }
    OpId rejoin = timetable_.next(op);
    while (rejoin != kNone &&
           (timetable_.time(rejoin) <= until_ || model_.operations[rejoin].chained)) {
        rejoin = timetable_.next(rejoin);
    }
    // Left in place, the entry tells the trains put back first that somebody stands there.
    if (model_.is_entry(first) && model_.starts_on_track(train)) {
        const OpId second = timetable_.next(first);
        const Operation& entry = model_.operations[first];
        const bool fixed = whole_second(entry.deadline) == entry.earliest;
        if (second != rejoin && !model_.operations[second].chained && fixed) first = second;
    }
    stretches_.push_back({first, rejoin});
}

void Ruin::collect_neighbours(const Stretch& stretch) {
    const Instant near = draw_span(kNear);
    for (OpId op = stretch.first; op != stretch.rejoin; op = timetable_.next(op)) {
        for (const UseId use : model_.taken(op)) {
            const TrainId train = model_.uses[use].train;
            const UseId ahead = timetable_.ahead(use);
            if (ahead != kNone && model_.uses[ahead].train != train &&
                timetable_.freed(ahead) + near >= timetable_.taken(use)) {
                neighbours_.push_back(model_.uses[ahead].first);
            }
            const UseId behind = timetable_.behind(use);
            if (behind != kNone && model_.uses[behind].train != train &&
                timetable_.freed(use) + near >= timetable_.taken(behind)) {
                neighbours_.push_back(model_.uses[behind].first);
            }
        }
    }
}

}  // namespace rerail
