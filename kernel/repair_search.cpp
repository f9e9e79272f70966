#include "repair_search.hpp"

#include <algorithm>

namespace rerail {
namespace {

constexpr double kRelaxChance = 0.5;
constexpr double kFreshSlackChance = 0.8;
constexpr double kShuffleChance = 0.3;
constexpr int kLabelsPerOperation = 25;

// See `Manners`. Knock-on is a multiple of push, and nudge of haste.
constexpr Range kPush{0.6, 6};
constexpr Range kHaste{0.15, 0.6};
constexpr Range kNudge{0.6, 4};
constexpr Range kNoise{0.1, 8};
constexpr double kKnockOn = 1.5;
constexpr double kSpread = 0.5;

}  // namespace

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

void RepairSearch::run(const Spell& spell) {
    if (model_.trains.empty()) return;
    ruin_.survey();
    const std::int64_t end = effort() + spell.effort;
    for (std::int64_t moves = 0; effort() + moves < end; ++moves) {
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
}

// False if the move led nowhere, or back to where it began.
bool RepairSearch::rebuild() {
    const std::uint64_t before = timetable_.fingerprint();
    ruin_.choose();
    gaps_.clear();
    for (const auto& [first, rejoin] : ruin_.stretches())
        gaps_.push_back(timetable_.cut(first, rejoin));
    if (random_.chance(kRelaxChance)) retimer_.relax(ruin_.until());
    if (random_.chance(kFreshSlackChance)) retimer_.update_latest(ruin_.from());
    if (random_.chance(kShuffleChance)) random_.shuffle(gaps_);
    for (const Gap& gap : gaps_) {
        const Train& train = model_.trains[gap.train];
        const int patience = kLabelsPerOperation * (random_.chance(0.1) ? 10 : 1);
        const int most_labels = 200 + (patience * (train.exit - train.entry));
        if (!finder_.find(gap, draw_manners(), most_labels)) return false;
        timetable_.fill(gap, finder_.steps());
    }
    return timetable_.fingerprint() != before && retimer_.retime();
}

Manners RepairSearch::draw_manners() {
    Manners manners;
    manners.push = random_.log_uniform(kPush);
    manners.knock_on = manners.push * kKnockOn;
    manners.haste = random_.log_uniform(kHaste);
    manners.nudge = manners.haste * random_.log_uniform(kNudge);
    manners.noise = random_.log_uniform(kNoise);
    manners.spread = kSpread;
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
