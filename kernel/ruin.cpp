#include "ruin.hpp"

#include <algorithm>
#include <cmath>

#include "knob.hpp"

namespace rerail {

Ruin::Ruin(const Timetable& timetable, Random& random)
    : timetable_(timetable), model_(timetable.model()), random_(random) {}

void Ruin::survey(Instant from, Instant until) {
    trains_.clear();
    shares_.clear();
    double total = 0;
    for (TrainId train = 0; train < count(model_.trains); ++train) {
        const Instant end = timetable_.time(model_.trains[train].exit);
        if (end < from || end > until) continue;
        Cost cost;
        for (OpId op = model_.trains[train].entry; op != kNone; op = timetable_.next(op)) {
            model_.charge(cost, op, timetable_.time(op));
        }
        trains_.push_back(train);
        shares_.push_back(total += std::pow(model_.weigh(cost) / model_.trains[train].weight, KNOB(POW, 0.8)));
    }
    if (trains_.empty()) survey(0, kNever);
}

void Ruin::choose() {
    stretches_.clear();
    neighbours_.clear();
    const OpId centre = pick_event();
    const auto reach = [&](double most) {
        return to_instant(static_cast<Seconds>(model_.typical_step * random_.log_uniform(KNOB(RMIN, 3), most)));
    };
    const OpId blocker = random_.chance(KNOB(BLOCKER, 0.5)) ? blocker_of(centre) : kNone;
    from_ = timetable_.time(blocker == kNone ? centre : blocker) - reach(KNOB(RBACK, 30));
    until_ = timetable_.time(centre) + reach(KNOB(RFWD, 80));
    if (random_.chance(KNOB(TOEND, 0.35))) until_ = kNever;
    if (random_.chance(KNOB(WHOLE, 0.08))) { from_ = 0; until_ = kNever; }
    if (blocker == kNone || !random_.chance(KNOB(ONLYB, 0.3))) add(centre);
    if (blocker != kNone) add(blocker);
    int surveyed = 0;
    while (count(stretches_) < KNOB(KMAX, 6) && random_.chance(KNOB(MORE, 0.5))) {
        for (; surveyed < count(stretches_); ++surveyed) collect_neighbours(stretches_[surveyed]);
        const int before = count(stretches_);
        for (int tries = 0; tries < 4 && !neighbours_.empty() && count(stretches_) == before; ++tries) {
            add(random_.pick(neighbours_));
        }
    }
}

// A wait of a late train, or one further up the chain of waits that causes it.
OpId Ruin::pick_event() {
    TrainId train = random_.pick(trains_);
    if (shares_.back() > 0 && !random_.chance(KNOB(UNIFORM, 0.2))) {
        const auto found = std::ranges::lower_bound(shares_, random_.fraction() * shares_.back());
        train = trains_[found - shares_.begin()];
    }
    OpId op = pick_wait(train);
    while (random_.chance(KNOB(UP, 0.4))) {
        OpId earlier = blocker_of(op);
        while (earlier != kNone && blocker_of(earlier) == kNone) earlier = timetable_.previous(earlier);
        if (earlier == kNone) break;
        op = earlier;
    }
    return op;
}

OpId Ruin::pick_wait(TrainId train) {
    waits_.clear();
    path_.clear();
    for (OpId op = model_.trains[train].entry; op != kNone; op = timetable_.next(op)) {
        path_.push_back(op);
    }
    if (random_.chance(KNOB(ANYOP, 0.2))) return random_.pick(path_);
    OpId chosen = random_.pick(path_);
    double total = 0;
    for (int index = 1; index < count(path_); ++index) {
        const OpId before = path_[index - 1];
        const OpId op = path_[index];
        const Instant ready = std::max(model_.operations[op].earliest, timetable_.time(before) + model_.operations[before].duration);
        const auto wait = static_cast<double>(to_seconds(timetable_.time(op)) - to_seconds(ready));
        if (wait <= 0) continue;
        const double share = wait + KNOB(WAITADD, 0.3) * model_.typical_step;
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
    for (OpId before = timetable_.previous(first); before != kNone; before = timetable_.previous(first)) {
        if (timetable_.time(first) < from_ && !model_.operations[first].chained) break;
        first = before;
    }
    OpId rejoin = timetable_.next(op);
    while (rejoin != kNone && (timetable_.time(rejoin) <= until_ || model_.operations[rejoin].chained)) {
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
    const Instant near = to_instant(static_cast<Seconds>(model_.typical_step * random_.log_uniform(KNOB(NEARLO, 0.1), KNOB(NEARHI, 2))));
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
