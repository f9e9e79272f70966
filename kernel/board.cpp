#include "board.hpp"

#include <algorithm>

namespace rerail {

Board::Board(const Model& model)
    : model_(model),
      holds_(model.uses.size()),
      queues_(model.resources),
      cursors_(model.uses.size()),
      times_(model.operations.size(), kUnvisited),
      previous_(model.operations.size(), kNone),
      next_(model.operations.size(), kNone),
      reserved_(model.trains.size()),
      seen_(model.operations.size()) {}

bool Board::fit(Placement& placement, const Schedule* not_before) {
    missed_ = kNone;
    placement.times.clear();
    Seconds ready = 0;
    for (const OpId op : placement.path) {
        ready = std::max(ready, to_seconds(model_.operations[op].earliest));
        if (not_before != nullptr && not_before->visits(op)) {
            ready = std::max(ready, to_seconds(not_before->starts[op]));
        }
        for (const UseId use : model_.taken(op)) start_cursor(use, count(placement.times), ready);
        placement.times.push_back(ready);
        ready += to_seconds(model_.operations[op].duration);
    }
    for (int step = 0; find_times(placement, step);) {
        placement.followers.clear();
        placement.cost = {};
        for (int index = 0; index < count(placement.path); ++index) {
            const OpId op = placement.path[index];
            model_.charge(placement.cost, op, to_instant(placement.times[index]));
            for (const UseId use : model_.taken(op)) {
                placement.followers.push_back(cursors_[use].follower);
            }
        }
        put(placement);
        const UseId swapped = find_swap(placement);
        if (swapped == kNone && !breaks_link(placement)) return true;
        take_back(placement);
        if (swapped == kNone) break;
        pass_follower(cursors_[swapped]);
        step = cursors_[swapped].step;
    }
    placement.cost = {};
    return false;
}

void Board::put(const Placement& placement) {
    auto follower = placement.followers.begin();
    OpId before = kNone;
    for (int index = 0; index < count(placement.path); ++index) {
        const OpId op = placement.path[index];
        const Seconds time = placement.times[index];
        times_[op] = time;
        previous_[op] = before;
        next_[op] = kNone;
        if (before != kNone) {
            next_[before] = op;
            for (const UseId use : model_.left[before]) {
                Hold& hold = holds_[use];
                hold.freed = time + to_seconds(model_.uses[use].release);
                // The train's use just before may have the longer release time.
                if (hold.ahead != kNone)
                    hold.freed = std::max(hold.freed, holds_[hold.ahead].freed);
            }
        }
        for (const UseId use : model_.taken(op)) {
            holds_[use] = {.taken = time, .freed = kForEver};
            link(use, *follower++);
        }
        before = op;
    }
    effort_ += count(placement.path);
}

void Board::take_back(const Placement& placement) {
    for (const OpId op : placement.path) {
        times_[op] = kUnvisited;
        for (const UseId use : model_.taken(op)) unlink(use);
    }
}

void Board::reserve(TrainId train) {
    const OpId entry = model_.trains[train].entry;
    const Operation& operation = model_.operations[entry];
    Instant leaving = kNever;
    for (const OpId successor : model_.successors[entry]) {
        leaving = std::min(leaving, model_.operations[successor].earliest);
    }
    const Seconds from = to_seconds(operation.deadline);
    const Seconds until = to_seconds(std::max(leaving, operation.earliest + operation.duration));
    if (!model_.starts_on_track(train) || until <= from) return;
    for (const UseId use : model_.taken(entry)) {
        start_cursor(use, 0, from);
        if (cursors_[use].closes < until) return;
    }
    for (const UseId use : model_.taken(entry)) {
        holds_[use] = {.taken = from, .freed = until};
        link(use, cursors_[use].follower);
    }
    reserved_[train] = 1;
}

void Board::unreserve(TrainId train) {
    if (reserved_[train] == 0) return;
    for (const UseId use : model_.taken(model_.trains[train].entry)) unlink(use);
    reserved_[train] = 0;
}

// The events of one second are numbered in an order that lets each follow those it waits for.
Schedule Board::schedule() const {
    std::vector<int> waiting(times_.size());
    std::vector<Instant> starts(times_.size(), kUnvisited);
    std::vector<OpId> ready;
    for (OpId op = 0; op < count(times_); ++op) {
        if (times_[op] == kUnvisited) continue;
        starts[op] = to_instant(times_[op]);
        for_each_in_same_second(op, [&](OpId later) { ++waiting[later]; });
    }
    for (OpId op = 0; op < count(times_); ++op) {
        if (times_[op] != kUnvisited && waiting[op] == 0) ready.push_back(op);
    }
    while (!ready.empty()) {
        const OpId op = ready.back();
        ready.pop_back();
        for_each_in_same_second(op, [&](OpId later) {
            starts[later] = std::max(starts[later], starts[op] + kPlace);
            if (--waiting[later] == 0) ready.push_back(later);
        });
    }
    return {model_, std::move(starts)};
}

void Board::start_cursor(UseId use, int step, Seconds earliest) {
    const Queue& queue = queues_[model_.uses[use].resource];
    Cursor& cursor = cursors_[use] = {.step = step};
    UseId follower = queue.front;
    if (follower != kNone && holds_[follower].taken < earliest) {
        // Trains mostly come in order of time, so the place is near the back.
        follower = kNone;
        UseId leader = queue.back;
        for (; holds_[leader].taken >= earliest; leader = holds_[leader].ahead) follower = leader;
        cursor.opens = holds_[leader].freed;
    }
    point(cursor, follower);
}

void Board::point(Cursor& cursor, UseId follower) const {
    cursor.follower = follower;
    cursor.closes = follower == kNone ? 2 * kForEver : holds_[follower].taken;
}

void Board::pass_follower(Cursor& cursor) const {
    cursor.opens = holds_[cursor.follower].freed;
    point(cursor, holds_[cursor.follower].behind);
}

// Raises the times from `step` on, stepping back where needed, to the least that fit.
bool Board::find_times(Placement& placement, int step) {
    const auto& path = placement.path;
    auto& times = placement.times;
    while (step < count(path)) {
        ++effort_;
        const OpId op = path[step];
        const Operation& operation = model_.operations[op];
        const OpId before = step > 0 ? path[step - 1] : kNone;
        const Seconds duration = step > 0 ? to_seconds(model_.operations[before].duration) : 0;
        const Seconds ready = step > 0 ? times[step - 1] + duration : 0;
        Seconds time = clear_of_holds(op, std::max(times[step], ready));
        if (operation.has_links && !obeys_links(op, time)) return false;
        if (time > to_seconds(operation.deadline)) {
            missed_ = op;
            return false;
        }
        times[step] = time;
        if (step > 0 && model_.operations[before].rigid && time > ready) {
            times[--step] = time - duration;
            continue;
        }
        int overstay = step > 0 ? first_overstay(before, time) : kNone;
        if (overstay == kNone && step + 1 == count(path)) overstay = first_overstay(op, kForEver);
        step = overstay == kNone ? step + 1 : overstay;
    }
    return true;
}

Seconds Board::clear_of_holds(OpId op, Seconds time) {
    for (Seconds tried = kUnvisited; tried != time;) {
        tried = time;
        for (const UseId id : model_.taken(op)) {
            const Use& use = model_.uses[id];
            const Seconds length = to_seconds(use.length + use.release);
            Cursor& cursor = cursors_[id];
            while (std::max(time, cursor.opens) + length > cursor.closes) pass_follower(cursor);
            time = std::max(time, cursor.opens);
        }
    }
    return time;
}

bool Board::obeys_links(OpId op, Seconds& time) const {
    for (const Link& link : model_.links_in[op]) {
        if (times_[link.other] == kUnvisited) continue;
        time = std::max(time, times_[link.other] + to_seconds(link.lag));
    }
    return std::ranges::all_of(model_.links_out[op], [&](const Link& link) {
        return times_[link.other] == kUnvisited ||
               time + to_seconds(link.lag) <= times_[link.other];
    });
}

// If the train would still hold a resource when the next takes it: the step to go back to.
int Board::first_overstay(OpId op, Seconds leaving) {
    for (const UseId use : model_.left[op]) {
        Cursor& cursor = cursors_[use];
        if (leaving + to_seconds(model_.uses[use].release) <= cursor.closes) continue;
        pass_follower(cursor);
        return cursor.step;
    }
    return kNone;
}

// A use that is handed to a train for which this one, in the same second, is itself waiting.
UseId Board::find_swap(const Placement& placement) {
    for (int step = 1; step < count(placement.path); ++step) {
        for (const UseId use : model_.left[placement.path[step - 1]]) {
            const Cursor& cursor = cursors_[use];
            if (cursor.closes != placement.times[step]) continue;
            if (leads_back(model_.uses[cursor.follower].first, placement.path[step])) return use;
        }
    }
    return kNone;
}

bool Board::breaks_link(const Placement& placement) {
    for (const OpId op : placement.path) {
        if (!model_.operations[op].has_links) continue;
        for (const Link& link : model_.links_out[op]) {
            if (times_[link.other] == times_[op] && leads_back(link.other, op)) return true;
        }
    }
    return false;
}

// Whether `event`, or one before it of the same train, has to follow `from` within the second.
bool Board::leads_back(OpId from, OpId event) {
    const std::int64_t search = ++effort_;
    const TrainId train = model_.operations[event].train;
    stack_.assign(1, from);
    while (!stack_.empty()) {
        const OpId op = stack_.back();
        stack_.pop_back();
        if (times_[op] == kUnvisited || seen_[op] == search) continue;
        seen_[op] = search;
        if (model_.operations[op].train != train) {
            for_each_in_same_second(op, [&](OpId later) { stack_.push_back(later); });
        } else if (op <= event) {
            return true;
        }
    }
    return false;
}

template <typename Visit>
void Board::for_each_in_same_second(OpId op, Visit visit) const {
    const auto offer = [&](OpId later) {
        if (later != kNone && times_[later] == times_[op]) visit(later);
    };
    offer(next_[op]);
    if (previous_[op] != kNone) {
        for (const UseId use : model_.left[previous_[op]]) {
            const UseId other = holds_[use].behind;
            if (other == kNone || model_.uses[other].train == model_.uses[use].train) continue;
            offer(model_.uses[other].first);
        }
    }
    if (!model_.operations[op].has_links) return;
    for (const Link& link : model_.links_out[op]) offer(link.other);
}

void Board::link(UseId use, UseId follower) {
    Queue& queue = queues_[model_.uses[use].resource];
    UseId& leader = follower == kNone ? queue.back : holds_[follower].ahead;
    holds_[use].ahead = leader;
    holds_[use].behind = follower;
    (leader == kNone ? queue.front : holds_[leader].behind) = use;
    leader = use;
}

void Board::unlink(UseId use) {
    Queue& queue = queues_[model_.uses[use].resource];
    const Hold& hold = holds_[use];
    (hold.ahead == kNone ? queue.front : holds_[hold.ahead].behind) = hold.behind;
    (hold.behind == kNone ? queue.back : holds_[hold.behind].ahead) = hold.ahead;
}

}  // namespace rerail
