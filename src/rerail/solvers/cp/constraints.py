"""The constraints: equations 5 to 10 of the paper."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, product

from ortools.sat.python.cp_model import CpModel, IntervalVar

from rerail.core import Link
from rerail.solvers.budget import Budget
from rerail.solvers.cp.grid import Grid
from rerail.solvers.cp.variables import Activity

# More pairs of holds than this would take longer to state than to solve.
_MOST_PAIRS = 400_000

_Train = Sequence[Activity]


class Constraints:
    def __init__(self, model: CpModel, grid: Grid) -> None:
        self._model = model
        self._grid = grid
        # For each resource, the holds of each train that may use it.
        self._holds: dict[str, list[list[IntervalVar]]] = defaultdict(list)

    def add_train(self, train: _Train) -> None:
        self._precedence(train)
        self._execution_consistency(train)
        self._alternative(train)
        self._reserve(train)

    def add_traffic(self, trains: Sequence[_Train], links: Sequence[Link], budget: Budget) -> None:
        """Leaves the model unfinished if the budget runs out."""
        pairs = sum(math.comb(len(by_train), 2) for by_train in self._holds.values())
        # Where trains can deadlock, CP-SAT finds no plan unless it can branch on who goes first.
        pairwise = self._grid.places > 1 and pairs <= _MOST_PAIRS
        for by_train in self._holds.values():
            if budget.remaining:
                self._no_overlap(by_train, pairwise)
        self._train_order(trains, links)

    def _precedence(self, train: _Train) -> None:
        """An activity ends when the next starts, and only one that is not rigid lasts longer."""
        for activity in train:
            duration = activity.operation.min_duration
            for later, step in activity.steps.items():
                ready = activity.instant + self._grid.lag(duration)
                self._model.add(train[later].instant >= ready).only_enforce_if(step)
                if activity.operation.rigid:
                    end = activity.start + duration // self._grid.unit
                    self._model.add(train[later].start == end).only_enforce_if(step)

    def _execution_consistency(self, train: _Train) -> None:
        """An activity is executed exactly if the train comes to it from an executed one."""
        steps_in = defaultdict(list)
        for activity in train:
            for later, step in activity.steps.items():
                steps_in[later].append(step)
        for index, steps in steps_in.items():
            self._model.add_exactly_one([*steps, ~train[index].executed])

    def _alternative(self, train: _Train) -> None:
        """Where routes part, a train takes exactly one."""
        for activity in train:
            if len(activity.steps) > 1:
                self._model.add_exactly_one([*activity.steps.values(), ~activity.executed])

    def _reserve(self, train: _Train) -> None:
        """A train has one hold on a resource, unless it can leave it and come back."""
        users = defaultdict(list)
        for activity in train:
            for use in activity.operation.resources:
                users[use.resource].append((activity, use.release_time))
        revisited = set(_revisited(train))
        for resource, uses in users.items():
            stays = [[use] for use in uses] if resource in revisited else [uses]
            self._holds[resource].append([self._span(train, stay) for stay in stays])

    def _span(self, train: _Train, uses: Sequence[tuple[Activity, int]]) -> IntervalVar:
        """A hold spans the executed activities that need the resource, and their release times."""
        model, grid = self._model, self._grid
        for_ever = (grid.end + 1) * grid.places
        least = grid.lag(
            min(activity.operation.min_duration + release for activity, release in uses)
        )
        length, end = (model.new_int_var(least, for_ever + least, "") for _ in range(2))
        first = uses[0][0]
        held, start = first.executed, first.instant
        if any(activity.executed is not held for activity, _ in uses):
            held, start = model.new_bool_var(""), model.new_int_var(0, for_ever, "")
            model.add_max_equality(held, [activity.executed for activity, _ in uses])
            for activity, _ in uses:
                model.add(start <= activity.instant).only_enforce_if(activity.executed)
        for activity, release_time in uses:
            if not activity.steps:
                model.add(end >= for_ever)
            for later, step in activity.steps.items():
                model.add(end >= train[later].instant + grid.lag(release_time)).only_enforce_if(
                    step
                )
        return model.new_optional_interval_var(start, length, end, held, "")

    def _no_overlap(self, by_train: Sequence[Sequence[IntervalVar]], pairwise: bool) -> None:
        """No two trains hold a resource at once. A train's own holds may overlap."""
        single = [] if pairwise else [holds for holds in by_train if len(holds) == 1]
        others = [holds for holds in by_train if pairwise or len(holds) > 1]
        self._model.add_no_overlap(holds[0] for holds in single)
        for firsts, seconds in (*combinations(others, 2), *product(others, single)):
            for one, other in product(firsts, seconds):
                self._one_goes_first(one, other)

    def _one_goes_first(self, one: IntervalVar, other: IntervalVar) -> None:
        """Of two holds that both take place, one ends before the other starts."""
        both = [*one.presence_literals(), *other.presence_literals()]
        first = self._model.new_bool_var("")
        for chosen, leader, follower in ((first, one, other), (~first, other, one)):
            follows = leader.end_expr() <= follower.start_expr()  # type: ignore[operator]
            self._model.add(follows).only_enforce_if([chosen, *both])

    def _train_order(self, trains: Sequence[_Train], links: Sequence[Link]) -> None:
        """A linked activity starts after its leader, as trains on one entry segment do."""
        for link in links:
            first = trains[link.first_train][link.first_operation]
            second = trains[link.second_train][link.second_operation]
            follows = self._model.add(second.instant >= first.instant + self._grid.lag(link.lag))
            follows.only_enforce_if([first.executed, second.executed])


def _revisited(train: _Train) -> Iterator[str]:
    """The resources that some path leaves and takes again."""
    bits: dict[str, int] = {}
    held = [
        sum({bits.setdefault(use.resource, 1 << len(bits)) for use in activity.operation.resources})
        for activity in train
    ]
    left = [0] * len(train)
    again = 0
    for index, activity in enumerate(train):
        again |= left[index] & held[index]
        for later in activity.steps:
            left[later] |= left[index] | (held[index] & ~held[later])
    return (resource for resource, bit in bits.items() if again & bit)
