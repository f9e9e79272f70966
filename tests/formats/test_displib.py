import csv
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rerail
from rerail.formats import displib
from tests.problems import random_problem

PROBLEM = json.dumps(
    {
        "trains": [
            [
                {"min_duration": 5, "resources": [{"resource": "a"}], "successors": [1]},
                {"min_duration": 0, "successors": []},
            ]
        ],
        "objective": [{"type": "op_delay", "train": 0, "operation": 1, "coeff": 2}],
    }
)


@pytest.mark.parametrize("seed", range(20))
def test_both_parsers_read_back_what_was_written(seed):
    problem = random_problem(seed, plain=True)
    text = displib.format_problem(problem)
    for read in displib.parse_flawless_problem(text), displib.parse_problem(json.loads(text)):
        assert (list(read.trains), list(read.costs)) == (problem.trains, problem.costs)


def test_a_solution_reads_back(saved, tmp_path):
    problem = rerail.read(saved(PROBLEM.replace(": 5", ": 5.0")))
    solution = rerail.solve(problem)
    rerail.write(tmp_path / "solution.json.gz", solution)
    read = rerail.read_plan(tmp_path / "solution.json.gz", problem)
    assert (read.schedule, read.objective) == (solution.schedule, (10,))


def test_a_false_objective_value_is_rejected(saved):
    problem = rerail.read(saved(PROBLEM))
    text = displib.format_solution(rerail.solve(problem).schedule, (9,))
    with pytest.raises(rerail.InvalidPlanError, match=r"is \[10\], not \[9\]"):
        rerail.read_plan(saved(text, "solution.json"), problem)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"min_duration": 5', '"min_duraton": 5', "operation 0: .* Did you mean min_duration"),
        ('"min_duration": 5', '"rigid": true', "operation 0: .* unknown key 'rigid'"),
        (": 5", ": -5", "train 0, operation 0: min_duration is -5"),
        (": 5", ": 1e30", "min_duration is 1e"),
        (": 5", ': "5"', "min_duration is '5'"),
        (": 5", ": true", "min_duration is True"),
        ("[1]", "[2]", "a successor is 2"),
        ('"successors": []', '"successors": [0]', "operation 1: .* with no cycle"),
        ('"resource": "a"', '"name": "a"', "a resource has the unknown key 'name'"),
        ('"train": 0', '"train": 1', "objective term 0: train is 1"),
        ("op_delay", "other", "its type is 'other'"),
        ('"objective"', '"objectives"', "Did you mean objective"),
        ('{"trains"', '// a note\n{"trains"', "line 1, column 1: it is not valid JSON"),
        ("2}]}", "2}", r"line 1, column \d+: it is not valid JSON"),
        (": 5", ": " + "[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value[:30],
)
def test_faults_name_file_and_place(saved, old, new, message):
    with pytest.raises(rerail.InputError, match=rf"input\.txt.*{message}"):
        rerail.read(saved(PROBLEM.replace(old, new)))


_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=4,
)


@given(st.sampled_from(["5", "[1]", '"a"', "2", '[{"resource": "a"}]', '"op_delay"']), _VALUES)
def test_any_value_in_any_place_gives_a_plan_or_an_input_error(old, value):
    text = PROBLEM.replace(f": {old}", f": {json.dumps(value)}")
    quick = displib.parse_flawless_problem(text)
    try:
        problem = displib.parse_problem(json.loads(text))
    except rerail.InputError:
        assert quick is None
    else:
        assert rerail.solve(problem, iterations=50, workers=1).status == "optimal"


def test_the_competition_solutions_are_accepted_with_their_values(data):
    with (data / "displib" / "best-known.csv").open() as file:
        values = {row["instance"]: int(row["competition_2025"]) for row in csv.DictReader(file)}
    solutions = list((data / "displib" / "solutions").iterdir())
    assert len(solutions) == 8
    for path in solutions:
        problem = rerail.read(data / "displib" / "problems" / path.name)
        assert rerail.read_plan(path, problem).objective == (values[path.stem],)
