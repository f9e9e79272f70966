#include "timetable.hpp"

#include <algorithm>
#include <ranges>

#include "random.hpp"

namespace rerail {
namespace {

std::uint64_t pair_bits(int first, int second) {
    return scramble((static_cast<std::uint64_t>(first + 2) << 32U) +
                    static_cast<std::uint64_t>(second + 2));
}

std::uint64_t visit_bits(OpId op) { return pair_bits(-2, op); }

}  // namespace

Timetable::Timetable(const Model& model)
    : model_(&model),
      stubs_(count(model.operations)),
      visits_(model.operations.size() + model.trains.size()),
      queues_(model.resources),
      neighbours_(model.uses.size()) {}

void Timetable::load(const Schedule& schedule) {
    std::ranges::fill(visits_, Visit{});
    for (auto& queue : queues_) queue.clear();
    cost_ = {};
    fingerprint_ = 0;
    std::vector<OpId> last(model_->trains.size(), kNone);
    for (const OpId op : schedule.in_time_order()) {
        OpId& before = last[model_->operations[op].train];
        visits_[op] = {.time = schedule.starts[op], .previous = before};
        if (before != kNone) visits_[before].next = op;
        before = op;
        model_->charge(cost_, op, time(op));
        for (const UseId use : model_->taken(op)) {
            insert(use, count(queues_[model_->uses[use].resource]));
        }
    }
    stale_times_.clear();
    stale_latest_.clear();
    commit();
}

Schedule Timetable::schedule() const {
    std::vector<Instant> starts(stubs_);
    for (OpId op = 0; op < stubs_; ++op) starts[op] = time(op);
    return {*model_, std::move(starts)};
}

Gap Timetable::cut(OpId first, OpId rejoin) {
    const Gap gap{model_->operations[first].train, previous(first), rejoin};
    const Visit old = visits_[first];
    // Last to first, so that each hold still knows the event that ends it.
    OpId op = rejoin == kNone ? model_->trains[gap.train].exit : previous(rejoin);
    while (op != gap.anchor) {
        const OpId before = previous(op);
        remove_visit(op);
        op = before;
    }
    if (rejoin != kNone) edit(rejoin).previous = kNone;
    if (gap.anchor != kNone) {
        const Instant ready = after(time(gap.anchor), model_->operations[gap.anchor].duration);
        add_stub(gap.anchor, std::min(ready, old.time), old.latest);
    }
    return gap;
}

Gap Timetable::enter(TrainId train, Instant time) {
    const OpId entry = model_->trains[train].entry;
    add_visit({entry, time});
    add_stub(entry, time + 1, kNever);
    return {.train = train, .anchor = entry};
}

void Timetable::fill(const Gap& gap, std::span<const Step> steps) {
    if (gap.anchor != kNone) edit(stubs_ + gap.train) = {};
    OpId before = gap.anchor;
    for (const Step& step : steps) {
        add_visit(step);
        if (before != kNone) join(before, step.op);
        before = step.op;
    }
    if (gap.rejoin != kNone) join(before, gap.rejoin);
    for (const Step& step : std::views::reverse(steps)) {
        const Operation& operation = model_->operations[step.op];
        const OpId later = next(step.op);
        const Instant own = later == kNone ? operation.due : latest(later) - operation.duration;
        visits_[step.op].latest = std::max(own, step.time);
    }
}

void Timetable::set_time(OpId op, Instant time) {
    Visit& visit = edit(op);
    if (!is_stub(op) && model_->operations[op].has_terms) {
        model_->charge(cost_, op, visit.time, -1);
        model_->charge(cost_, op, time);
        stale_latest_.push_back(op);
    }
    visit.time = time;
}

void Timetable::commit() {
    visit_log_.clear();
    queue_log_.clear();
    committed_cost_ = cost_;
    committed_fingerprint_ = fingerprint_;
}

void Timetable::rollback() {
    for (const auto& [op, visit] : std::views::reverse(visit_log_)) visits_[op] = visit;
    for (const QueueEdit& change : std::views::reverse(queue_log_)) {
        if (change.inserted) {
            erase(change.use, change.position);
        } else {
            insert(change.use, change.position);
        }
    }
    cost_ = committed_cost_;
    fingerprint_ = committed_fingerprint_;
    stale_times_.clear();
    stale_latest_.clear();
    commit();
}

void Timetable::join(OpId first, OpId second) {
    edit(first).next = second;
    edit(second).previous = first;
    stale_times_.push_back(second);
    stale_latest_.push_back(first);
    stale_latest_.push_back(second);
    for (const UseId use : model_->left[first]) {
        const UseId other = skip_own(behind(use), model_->uses[use].train);
        if (other != kNone) stale_times_.push_back(model_->uses[other].first);
    }
}

void Timetable::add_stub(OpId anchor, Instant time, Instant latest) {
    const OpId stub = stubs_ + model_->operations[anchor].train;
    edit(stub) = {.time = time, .latest = latest};
    join(anchor, stub);
}

void Timetable::add_visit(const Step& step) {
    edit(step.op).time = step.time;
    model_->charge(cost_, step.op, step.time);
    fingerprint_ ^= visit_bits(step.op);
    stale_times_.push_back(step.op);
    stale_latest_.push_back(step.op);
    for (const UseId use : model_->taken(step.op)) {
        const int position = position_after(model_->uses[use].resource, step.time);
        insert(use, position);
        queue_log_.push_back({use, position, true});
        mark_neighbours(use);
    }
    if (!model_->operations[step.op].has_links) return;
    for (const Link& link : model_->links_out[step.op]) stale_times_.push_back(link.other);
    for (const Link& link : model_->links_in[step.op]) stale_latest_.push_back(link.other);
}

void Timetable::remove_visit(OpId op) {
    for (const UseId use : model_->taken(op)) {
        const int position = position_after(model_->uses[use].resource, time(op)) - 1;
        mark_neighbours(use);
        erase(use, position);
        queue_log_.push_back({use, position, false});
    }
    model_->charge(cost_, op, time(op), -1);
    fingerprint_ ^= visit_bits(op);
    edit(op) = {};
    if (!model_->operations[op].has_links) return;
    for (const Link& link : model_->links_out[op]) stale_times_.push_back(link.other);
    for (const Link& link : model_->links_in[op]) stale_latest_.push_back(link.other);
}

int Timetable::position_after(ResourceId resource, Instant time) const {
    const auto& queue = queues_[resource];
    const auto found = std::ranges::upper_bound(queue, time, {}, [&](UseId u) { return taken(u); });
    return static_cast<int>(found - queue.begin());
}

void Timetable::insert(UseId use, int position) {
    auto& queue = queues_[model_->uses[use].resource];
    const UseId front = position > 0 ? queue[position - 1] : kNone;
    const UseId back = position < count(queue) ? queue[position] : kNone;
    queue.insert(queue.begin() + position, use);
    neighbours_[use] = {front, back};
    if (front != kNone) neighbours_[front].behind = use;
    if (back != kNone) neighbours_[back].ahead = use;
    fingerprint_ ^= pair_bits(front, back) ^ pair_bits(front, use) ^ pair_bits(use, back);
}

void Timetable::erase(UseId use, int position) {
    auto& queue = queues_[model_->uses[use].resource];
    const auto [front, back] = neighbours_[use];
    queue.erase(queue.begin() + position);
    if (front != kNone) neighbours_[front].behind = back;
    if (back != kNone) neighbours_[back].ahead = front;
    fingerprint_ ^= pair_bits(front, back) ^ pair_bits(front, use) ^ pair_bits(use, back);
}

void Timetable::mark_neighbours(UseId use) {
    const auto [front, back] = neighbours_[use];
    if (back != kNone) {
        stale_times_.push_back(model_->uses[back].first);
        // The use may join or split a stretch of one train's uses, which hold up the next train.
        if (model_->uses[use].uneven) {
            const UseId other = skip_own(back, model_->uses[back].train);
            if (other != kNone) stale_times_.push_back(model_->uses[other].first);
        }
    }
    if (front != kNone) stale_latest_.push_back(next(model_->uses[front].last));
}

}  // namespace rerail
