#include "retimer.hpp"

#include <algorithm>
#include <ranges>

namespace rerail {
namespace {

// Rigid runs carry delay backwards, so an order can ask for ever later times. An event that comes
// up this often is taken to be in such a loop.
constexpr int kMostVisits = 6;

}  // namespace

Retimer::Retimer(Timetable& timetable)
    : timetable_(timetable),
      model_(timetable.model()),
      queued_(model_.operations.size() + model_.trains.size()),
      visits_(queued_.size()) {}

bool Retimer::retime() { return propagate(kNever); }

void Retimer::relax(Instant until) { propagate(until); }

bool Retimer::propagate(Instant until) {
    auto& stale = timetable_.stale_times();
    for (const OpId op : stale) {
        if (timetable_.visits(op)) wake(op);
    }
    stale.clear();
    // Old times are a topological order, so without rigid runs each event is visited once.
    const std::int64_t floor = visits_floor_ += kMostVisits + 1;
    bool valid = true;
    while (valid && !heap_.empty() && heap_.front().key <= until) {
        const OpId op = dequeue();
        if (model_.has_rigid_runs) {
            visits_[op] = std::max(visits_[op], floor) + 1;
            valid = visits_[op] <= floor + kMostVisits;
        }
        valid = valid && retime_run(op);
    }
    drain(stale);
    return valid;
}

void Retimer::update_latest(Instant since) {
    auto& stale = timetable_.stale_latest();
    for (const OpId op : stale) {
        if (op != kNone && timetable_.visits(op)) enqueue(op, -timetable_.time(op));
    }
    stale.clear();
    while (!heap_.empty() && -heap_.front().key >= since) {
        const OpId op = dequeue();
        if (timetable_.is_stub(op)) continue;
        const Instant latest = compute_latest(op);
        if (latest == timetable_.latest(op)) continue;
        timetable_.set_latest(op, latest);
        wake_leaders(op);
    }
    drain(stale);
}

void Retimer::settle() {
    const std::vector<OpId> order = timetable_.schedule().in_time_order();
    // From zero, because rigid runs can hold one another up in a ring for no reason.
    for (const OpId op : order) timetable_.set_time(op, 0);
    for (bool moved = true; moved;) {
        moved = false;
        for (const OpId op : order) {
            const OpId before = timetable_.previous(op);
            Instant time = timetable_.cleared(op);
            if (head_of_run(op) == op) {
                time = start_of_run(op);
            } else {
                const Instant duration = model_.operations[before].duration;
                time = std::max(time, after(timetable_.time(before), duration));
            }
            if (time <= timetable_.time(op)) continue;
            timetable_.set_time(op, time);
            moved = model_.has_rigid_runs;
        }
        timetable_.commit();
    }
    for (const OpId op : std::views::reverse(order)) timetable_.set_latest(op, compute_latest(op));
    timetable_.stale_latest().clear();
    timetable_.commit();
}

void Retimer::enqueue(OpId op, Instant key) {
    if (queued_[op] != 0) return;
    queued_[op] = 1;
    heap_.push_back({key, op});
    std::ranges::push_heap(heap_, std::greater{}, &Entry::key);
}

OpId Retimer::dequeue() {
    std::ranges::pop_heap(heap_, std::greater{}, &Entry::key);
    const OpId op = heap_.back().op;
    heap_.pop_back();
    queued_[op] = 0;
    ++effort_;
    return op;
}

void Retimer::drain(std::vector<OpId>& into) {
    for (const Entry& entry : heap_) {
        queued_[entry.op] = 0;
        into.push_back(entry.op);
    }
    heap_.clear();
}

void Retimer::wake(OpId op) {
    if (model_.has_rigid_runs) op = head_of_run(op);
    enqueue(op, timetable_.time(op));
}

OpId Retimer::head_of_run(OpId op) const {
    for (OpId before = timetable_.previous(op); before != kNone && model_.operations[before].rigid;
         before = timetable_.previous(op)) {
        op = before;
    }
    return op;
}

// The earliest start from which the train gets through the whole rigid run without waiting.
Instant Retimer::start_of_run(OpId head) const {
    Instant start = timetable_.is_stub(head) ? 0 : timetable_.cleared(head);
    if (const OpId before = timetable_.previous(head); before != kNone) {
        start = std::max(start, after(timetable_.time(before), model_.operations[before].duration));
    } else if (!model_.is_entry(head)) {
        start = std::max(start, timetable_.time(head));  // what follows a gap stays put
    }
    Instant offset = 0;
    for (OpId op = head; !timetable_.is_stub(op) && model_.operations[op].rigid;) {
        offset += model_.operations[op].duration;
        op = timetable_.next(op);
        if (timetable_.is_stub(op)) break;
        start = std::max(start, whole_second(timetable_.cleared(op)) - offset);
    }
    return start;
}

bool Retimer::retime_run(OpId head) {
    Instant time = start_of_run(head);
    for (OpId op = head;;) {
        const bool stub = timetable_.is_stub(op);
        if (time > (stub ? kNever - 1 : model_.operations[op].deadline)) return false;
        const bool moved = time != timetable_.time(op);
        if (moved) {
            timetable_.set_time(op, time);
            wake_followers(op);
        }
        const OpId later = timetable_.next(op);
        if (later == kNone) return true;
        if (!model_.operations[op].rigid) {
            if (moved) enqueue(later, timetable_.time(later));
            return true;
        }
        time = after(time, model_.operations[op].duration);
        if (!timetable_.is_stub(later)) time = std::max(time, timetable_.cleared(later));
        op = later;
    }
}

void Retimer::wake_followers(OpId op) {
    if (const OpId before = timetable_.previous(op); before != kNone) {
        for (const UseId use : model_.left[before]) {
            const UseId other = timetable_.skip_own(timetable_.behind(use), model_.uses[use].train);
            if (other != kNone) wake(model_.uses[other].first);
        }
    }
    if (timetable_.is_stub(op) || !model_.operations[op].has_links) return;
    for (const Link& link : model_.links_out[op]) {
        if (timetable_.visits(link.other)) wake(link.other);
    }
}

Instant Retimer::compute_latest(OpId op) const {
    const Operation& operation = model_.operations[op];
    Instant latest = whole_second(operation.deadline);
    if (const OpId later = timetable_.next(op); later != kNone) {
        latest = std::min(latest, timetable_.latest(later) - operation.duration);
    }
    if (const OpId before = timetable_.previous(op); before != kNone) {
        for (const UseId use : model_.left[before]) {
            const UseId other = timetable_.skip_own(timetable_.behind(use), operation.train);
            if (other == kNone) continue;
            const Instant follower = timetable_.latest(model_.uses[other].first);
            latest = std::min(latest, follower - model_.uses[use].release);
        }
    }
    if (operation.has_terms) {
        const Instant now = whole_second(timetable_.time(op));
        for (const Term& term : model_.terms[op]) {
            const Instant threshold = to_instant(term.threshold);
            if (term.increment > 0 && now < threshold) {
                latest = std::min(latest, threshold - kSecond);
            }
            if (term.coeff > 0) latest = std::min(latest, std::max(now, threshold));
        }
    }
    if (!operation.has_links) return latest;
    for (const Link& link : model_.links_out[op]) {
        if (!timetable_.visits(link.other)) continue;
        latest = std::min(latest, timetable_.latest(link.other) - link.lag);
    }
    return latest;
}

void Retimer::wake_leaders(OpId op) {
    const auto wake_leader = [&](OpId leader) {
        if (leader != kNone && timetable_.visits(leader)) enqueue(leader, -timetable_.time(leader));
    };
    wake_leader(timetable_.previous(op));
    for (const UseId use : model_.taken(op)) {
        const UseId other = timetable_.ahead(use);
        if (other != kNone) wake_leader(timetable_.next(model_.uses[other].last));
    }
    if (!model_.operations[op].has_links) return;
    for (const Link& link : model_.links_in[op]) wake_leader(link.other);
}

Schedule without_needless_waits(const Model& model, const Schedule& schedule) {
    Timetable timetable(model);
    timetable.load(schedule);
    Retimer(timetable).settle();
    return timetable.schedule();
}

}  // namespace rerail
