"""Made-up problems for tests."""

from random import Random

from rerail import (
    Closure,
    DelayCost,
    FixedOrder,
    FixedPath,
    FixedTime,
    Link,
    Operation,
    Problem,
    Use,
)


def run_over(*resources, duration=10, at=None, earliest=0, rigid=False, release=0):
    """A train with one path. With `at`, it stands on the first resource from that time on."""
    operations = [
        Operation(
            duration,
            (index + 1,),
            (Use(resource, release),) if resource else (),
            start_lb=(at or earliest) if index == 0 else 0,
            start_ub=at if index == 0 else None,
            rigid=rigid,
        )
        for index, resource in enumerate(resources)
    ]
    return (*operations, Operation())


def with_exit_costs(trains, **more):
    costs = [DelayCost(train, len(run) - 1, coeff=1) for train, run in enumerate(trains)]
    return Problem(trains, costs, **more)


def random_problem(seed, trains=(2, 3), operations=(2, 5), resources="abc", plain=False):
    """Uses every feature of the core; with `plain`, only those of DISPLIB."""
    random = Random(seed)
    rigid = 0 if plain else random.choice([0, 0.3, 0.7])
    scale = random.choice([1, 1, 1, 60])
    runs = [
        _random_train(random, random.randint(*operations), resources, rigid, scale)
        for _ in range(random.randint(*trains))
    ]
    levels = 1 if plain else random.choice([1, 1, 2, 3])

    def operation_of(train):
        return random.randrange(len(runs[train]))

    def some(most):
        return range(0 if plain else max(0, random.randint(-most, most)))

    def two_trains():
        return random.sample(range(len(runs)), 2)

    costs = [
        DelayCost(
            train,
            random.choice([len(run) - 1, operation_of(train)]),
            threshold=scale * random.randint(0, 8),
            coeff=random.choice([0, 1, 1, 3]),
            increment=random.choice([0, 0, 0, 7]),
            level=random.randrange(levels),
        )
        for train, run in enumerate(runs)
        for _ in range(random.randint(1, 2))
    ]
    links, closures, fixed = [], [], []
    for _ in some(2):
        first, second = two_trains()
        lag = scale * random.choice([0, 0, 2])
        links.append(Link(first, operation_of(first), second, operation_of(second), lag))
    for _ in some(2):
        start = scale * random.randint(0, 8)
        closures.append(
            Closure(random.choice(resources), start, start + scale * random.randint(1, 4))
        )
    for _ in some(2):
        train, other = two_trains()
        decisions = (
            FixedPath(train, [operation_of(train)]),
            FixedTime(train, operation_of(train), scale * random.randint(0, 14)),
            FixedOrder(random.choice(resources), train, other),
        )
        fixed.append(random.choice(decisions))
    return Problem(runs, costs, links, closures, fixed, levels)


def _random_train(random, length, resources, rigid, scale):
    successors = [set() for _ in range(length)]
    for index in range(1, length):
        successors[max(0, index - random.choice([1, 1, 1, 2]))].add(index)
    for index in range(length - 1):
        if not successors[index] or random.random() < 0.15:
            successors[index].add(min(length - 1, index + random.randint(1, 2)))
    operations = []
    for index in range(length):
        is_exit = index == length - 1
        held = int(random.random() < 0.1) if is_exit else random.choice([0, 1, 1, 1, 1, 2])
        earliest = scale * random.choice([0, 0, random.randint(0, 6)])
        has_deadline = random.random() < (0.25 if index == 0 else 0.04)
        operations.append(
            Operation(
                min_duration=scale * random.choice([0, 1, 2, 3, 5]),
                successors=tuple(random.sample(sorted(successors[index]), len(successors[index]))),
                resources=tuple(
                    Use(name, scale * random.choice([0, 0, 0, 1, 4]))
                    for name in random.sample(resources, held)
                ),
                start_lb=earliest,
                start_ub=earliest + scale * random.choice([0, 3 + 3 * index])
                if has_deadline
                else None,
                rigid=random.random() < rigid,
            )
        )
    return tuple(operations)
