#include "repair_search.hpp"

#include <algorithm>

#include "knob.hpp"

namespace rerail {

RepairSearch::RepairSearch(const Model& model, const Schedule& start, std::uint64_t seed)
    : model_(model),
      random_(seed),
      timetable_(model),
      retimer_(timetable_),
      finder_(timetable_),
      ruin_(timetable_, random_),
      best_(start) {
    restart(start);
}

void RepairSearch::restart(const Schedule& start) {
    timetable_.load(start);
    retimer_.settle();
    best_ = timetable_.schedule();
}

void RepairSearch::focus(Seconds from, Seconds until) {
    focus_from_ = to_instant(from);
    focus_until_ = to_instant(until);
}

std::int64_t RepairSearch::run(const Spell& spell) {
    if (model_.trains.empty()) return spell.moves;
    ruin_.survey(focus_from_, focus_until_);
    const std::int64_t end = effort() + spell.effort;
    std::int64_t moves = 0;
    for (; moves < spell.moves && effort() + moves < end; ++moves) {
        const Tolerance tolerance(model_, spell, timetable_.cost(), random_);
        if (rebuild() && tolerance.accepts(timetable_.cost())) {
            retimer_.update_latest();
            timetable_.commit();
            keep_if_best();
        } else {
            timetable_.rollback();
        }
    }
    if (timetable_.cost() < best_.cost) best_ = timetable_.schedule();
    return moves;
}

// False if the move led nowhere, or back to where it began.
bool RepairSearch::rebuild() {
    const std::uint64_t before = timetable_.fingerprint();
    ruin_.choose();
    gaps_.clear();
    for (const auto& [first, rejoin] : ruin_.stretches()) gaps_.push_back(timetable_.cut(first, rejoin));
    if (random_.chance(KNOB(RELAX, 0.5))) retimer_.relax(ruin_.until());
    if (random_.chance(KNOB(LATEST, 0.8))) retimer_.update_latest(ruin_.from());
    if (random_.chance(KNOB(SHUFFLE, 0.3))) random_.shuffle(gaps_);
    for (const Gap& gap : gaps_) {
        const Train& train = model_.trains[gap.train];
        if (!finder_.find(gap, draw_manners(), 200 + KNOB(LABELS, 25) * (random_.chance(0.1) ? 10 : 1) * (train.exit - train.entry))) {
            return false;
        }
        timetable_.fill(gap, finder_.steps());
    }
    return timetable_.fingerprint() != before && retimer_.retime();
}

Manners RepairSearch::draw_manners() {
    Manners manners;
    manners.push = random_.log_uniform(KNOB(PLO, 0.6), KNOB(PHI, 6));
    manners.knock_on = manners.push * KNOB(KNOCK, 1.5);
    manners.haste = random_.log_uniform(KNOB(HLO, 0.15), KNOB(HHI, 0.6));
    manners.nudge = manners.haste * random_.log_uniform(KNOB(NLO, 0.6), KNOB(NHI, 4));
    manners.noise = random_.log_uniform(KNOB(ZLO, 0.1), KNOB(ZHI, 8));
    manners.spread = KNOB(SPREAD, 0.5);
    manners.salt = random_.bits();
    return manners;
}

// Copying a large schedule costs many moves, so copies are rationed by the work done between them.
void RepairSearch::keep_if_best() {
    if (timetable_.cost() >= best_.cost || effort() < copying_paid_until_) return;
    best_ = timetable_.schedule();
    const std::int64_t price = count(model_.operations);
    copying_paid_until_ = std::max(copying_paid_until_, effort() - (20 * price)) + price;
}

}  // namespace rerail
