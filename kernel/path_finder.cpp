#include "path_finder.hpp"

#include <algorithm>

#include "random.hpp"

namespace rerail {
namespace {

// An earlier label prevails over a cheaper one, unless that saves more seconds than this.
constexpr double kTrifle = 60;
// Room left between the slots of one path, for the trains that are put back after it.
constexpr Instant kSlotRoom = 16;

double seconds_past(Instant time, Instant limit) {
    return static_cast<double>(std::max<Seconds>(0, to_seconds(time) - to_seconds(limit)));
}

}  // namespace

PathFinder::PathFinder(const Timetable& timetable)
    : timetable_(timetable),
      model_(timetable.model()),
      settled_(model_.operations.size(), kNone),
      positions_(model_.uses.size()) {}

bool PathFinder::find(const Gap& gap, const Manners& manners, int most_labels) {
    for (const Label& label : labels_) settled_[label.op] = kNone;
    labels_.clear();
    heap_.clear();
    gap_ = gap;
    manners_ = manners;
    start();
    const OpId goal = gap.rejoin == kNone ? model_.trains[gap.train].exit : gap.rejoin;
    while (!heap_.empty() && count(labels_) < most_labels) {
        std::ranges::pop_heap(heap_, std::greater{}, &Entry::estimate);
        const int index = heap_.back().label;
        heap_.pop_back();
        const Label& label = labels_[index];
        const OpId op = label.op;
        const Instant closes = label.opening.closes;
        if (op == goal && (op == gap.rejoin || closes == kNever)) {
            trace(index);
            return true;
        }
        // A later opening never costs less, so it need not be looked at before now.
        if (op != gap.anchor && closes != kNever) offer(label.parent, op, closes);
        if (settle(index)) expand(index);
    }
    return false;
}

void PathFinder::start() {
    weight_ = model_.trains[gap_.train].weight;
    last_slot_ = kNever;
    due_shift_ = 0;
    if (gap_.rejoin != kNone) {
        last_slot_ = timetable_.time(gap_.rejoin);
        // The path that is kept knows better than a free run when the train is due.
        const Instant due = model_.operations[gap_.rejoin].due;
        const Instant latest = timetable_.latest(gap_.rejoin);
        if (due != kNever && latest < kNever / 2 && (latest > last_slot_ || latest < due)) {
            due_shift_ = latest - due;
        }
    }
    if (gap_.anchor == kNone) {
        offer(kNone, model_.trains[gap_.train].entry, 0);
        return;
    }
    Label label{.time = timetable_.time(gap_.anchor), .op = gap_.anchor};
    label.opening.slot = label.time;
    for (const UseId use : model_.held[gap_.anchor]) {
        note_follower(label.opening, use, timetable_.behind(use));
    }
    add(label);
}

void PathFinder::expand(int index) {
    const OpId op = labels_[index].op;
    const auto successors = model_.successors[op];
    for (const OpId successor : op == manners_.fork ? successors.first(1) : successors) {
        if (successor == gap_.rejoin) {
            offer_rejoin(index);
        } else if (gap_.rejoin == kNone || successor < gap_.rejoin) {
            offer(index, successor, labels_[index].opening.slot + 1);
        }
    }
}

void PathFinder::offer(int parent, OpId op, Instant from) {
    const Operation& operation = model_.operations[op];
    Label label{.time = operation.earliest, .op = op, .parent = parent};
    Opening left;
    if (parent != kNone) {
        const Label& before = labels_[parent];
        left = before.opening;
        label.time =
            std::max(label.time, after(before.time, model_.operations[before.op].duration));
        label.price = before.price;
        label.debts = before.debts;
    }
    if (operation.has_links) {
        for (const Link& link : model_.links_in[op]) {
            from = std::max(from, timetable_.time(link.other) + 1);
        }
    }
    const Instant too_late = std::min(left.closes, last_slot_);
    label.opening = open(op, from, too_late);
    if (label.opening.slot >= too_late) return;
    label.time = std::max(label.time, label.opening.cleared);
    if (operation.has_links && !obey_links(label)) return;
    if (label.time > operation.deadline || label.time > left.deadline) return;
    pay_follower(label, left);
    if (operation.has_terms) {
        for (const Term& term : model_.terms[op]) {
            label.price +=
                model_.level_weights[term.level] * static_cast<double>(term.at(label.time));
        }
    }
    label.price += weight_ * manners_.noise * chance_for(op);
    add(label);
}

void PathFinder::offer_rejoin(int parent) {
    const Label& before = labels_[parent];
    if (before.opening.closes <= last_slot_) return;
    Label label{.price = before.price, .debts = before.debts, .op = gap_.rejoin, .parent = parent};
    label.time = std::max(after(before.time, model_.operations[before.op].duration),
                          timetable_.cleared(gap_.rejoin));
    pay_follower(label, before.opening);
    add(label);
}

void PathFinder::add(const Label& label) {
    ++effort_;
    heap_.push_back({label.price + price_to_go(label.op, label.time), count(labels_)});
    std::ranges::push_heap(heap_, std::greater{}, &Entry::estimate);
    labels_.push_back(label);
}

// The first opening from slot `from` on. Its slot is `before` or later if there is none in time.
PathFinder::Opening PathFinder::open(OpId op, Instant from, Instant before) {
    Opening opening{.slot = from};
    const auto uses = model_.held[op];
    for (int index = 0; index < count(uses) && opening.slot < before;) {
        const UseId use = uses[index++];
        const auto queue = timetable_.queue(model_.uses[use].resource);
        const int position = position_after(use, opening.slot);
        if (position > 0 && model_.uses[queue[position - 1]].train != gap_.train) {
            const UseId leader = queue[position - 1];
            const Instant gone = timetable_.left(leader);
            if (gone >= opening.slot) {
                opening = {.slot = gone + 1};
                index = 0;
                continue;
            }
            opening.cleared = std::max(opening.cleared, timetable_.freed(leader));
        }
        if (position < count(queue)) note_follower(opening, use, queue[position]);
    }
    return opening;
}

void PathFinder::note_follower(Opening& opening, UseId own, UseId other) const {
    other = timetable_.skip_own(other, gap_.train);
    if (other == kNone) return;
    const OpId op = model_.uses[other].first;
    const Instant release = model_.uses[own].release;
    opening.closes = std::min(opening.closes, timetable_.time(op));
    opening.undisturbed = std::min(opening.undisturbed, timetable_.time(op) - release);
    opening.deadline = std::min(opening.deadline, model_.operations[op].deadline - release);
    const Instant harmless = std::max(timetable_.latest(op), timetable_.time(op)) - release;
    if (harmless <= opening.harmless) {
        opening.harmless = harmless;
        opening.follower = model_.uses[other].train;
        opening.second_follower = timetable_.behind(other);
    }
}

// Queues change little between two looks, so walking from the last answer beats bisection.
int PathFinder::position_after(UseId use, Instant slot) {
    const auto queue = timetable_.queue(model_.uses[use].resource);
    int position = std::min(positions_[use], count(queue));
    while (position > 0 && timetable_.taken(queue[position - 1]) > slot) --position;
    while (position < count(queue) && timetable_.taken(queue[position]) <= slot) ++position;
    return positions_[use] = position;
}

void PathFinder::pay_follower(Label& label, const Opening& left) const {
    if (left.follower == kNone || label.time <= left.undisturbed) return;
    const double push =
        manners_.push * (1 + (manners_.spread * ((2 * chance_for(~left.follower)) - 1)));
    const double seconds = (manners_.nudge * seconds_past(label.time, left.undisturbed)) +
                           (push * seconds_past(label.time, left.harmless));
    const double behind = manners_.knock_on * knock_on(left.second_follower, label.time);
    const auto owed = static_cast<float>((model_.trains[left.follower].weight * seconds) + behind);
    auto& [newest, older] = label.debts;
    if (newest.train != left.follower) {
        std::swap(newest, older);
        if (newest.train != left.follower) newest = {.train = left.follower};
    }
    label.price += std::max(0.0F, owed - newest.paid);
    newest.paid = std::max(newest.paid, owed);
}

// What it costs the trains from `use` on that the resource is kept until `time`.
double PathFinder::knock_on(UseId use, Instant time) const {
    double total = 0;
    TrainId last = gap_.train;
    for (; use != kNone && timetable_.taken(use) < time; use = timetable_.behind(use)) {
        const Use& pushed = model_.uses[use];
        if (pushed.train == last) continue;
        last = pushed.train;
        const Instant harmless = std::max(timetable_.latest(pushed.first), timetable_.taken(use));
        total += model_.trains[last].weight * seconds_past(time, harmless);
    }
    return total;
}

bool PathFinder::obey_links(Label& label) const {
    for (const Link& link : model_.links_in[label.op]) {
        if (!timetable_.visits(link.other)) continue;
        label.time = std::max(label.time, after(timetable_.time(link.other), link.lag));
    }
    for (const Link& link : model_.links_out[label.op]) {
        if (!timetable_.visits(link.other)) continue;
        const Instant start = timetable_.time(link.other);
        if (label.opening.slot >= start) return false;
        pay_follower(label, {.undisturbed = start - link.lag,
                             .harmless = std::max(start, timetable_.latest(link.other)) - link.lag,
                             .follower = model_.operations[link.other].train});
    }
    return true;
}

double PathFinder::price_to_go(OpId op, Instant time) const {
    const Operation& operation = model_.operations[op];
    const Instant due = operation.due == kNever ? 0 : operation.due + due_shift_;
    const auto late = static_cast<double>(to_seconds(time) - to_seconds(due));
    // An operation's own terms are in the label's price already.
    const bool ahead = operation.due != kNever && (!operation.has_terms || op == gap_.rejoin);
    return weight_ * ((manners_.haste * late) + (ahead ? std::max(0.0, late) : 0.0));
}

double PathFinder::chance_for(int key) const {
    return to_fraction(scramble(manners_.salt + static_cast<std::uint64_t>(key)));
}

// False if a label settled before is at least as early and as cheap in the same opening.
bool PathFinder::settle(int index) {
    Label& label = labels_[index];
    for (int other = settled_[label.op]; other != kNone; other = labels_[other].next_settled) {
        const Label& rival = labels_[other];
        if (rival.opening.closes == label.opening.closes && rival.time <= label.time &&
            rival.price <= label.price + (weight_ * kTrifle)) {
            return false;
        }
    }
    label.next_settled = settled_[label.op];
    settled_[label.op] = index;
    return true;
}

// Each step gets the slot nearest to its true time that keeps the order that was chosen.
void PathFinder::trace(int index) {
    steps_.clear();
    Instant limit = last_slot_;
    if (labels_[index].op == gap_.rejoin) index = labels_[index].parent;
    for (; index != kNone && labels_[index].op != gap_.anchor; index = labels_[index].parent) {
        const Label& label = labels_[index];
        if (label.parent != kNone) limit = std::min(limit, labels_[label.parent].opening.closes);
        for (const Link& link : model_.links_out[label.op]) {
            if (timetable_.visits(link.other)) limit = std::min(limit, timetable_.time(link.other));
        }
        limit = std::max(label.opening.slot, std::min(label.time, limit - kSlotRoom));
        steps_.push_back({label.op, limit});
    }
    std::ranges::reverse(steps_);
}

}  // namespace rerail
