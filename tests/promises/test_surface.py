"""The public names, flags and routes. A line may be added or grow, but not go or change."""

import inspect
from enum import Enum
from pathlib import Path

import pytest
from typer.main import get_command

import rerail
from rerail.cli.app import app
from rerail.cli.convert import Target
from rerail.cli.options import RuleSet
from rerail.live.app import create_app
from rerail.solvers.options import Method

PROMISED = Path(__file__).with_name("surface.txt")


def arguments(function):
    def bare(it):
        is_plain = it.default in (None, ()) or isinstance(it.default, int | float | str)
        default = it.default.value if isinstance(it.default, Enum) else it.default
        kept = default if is_plain or default is it.empty else ...
        return it.replace(annotation=it.empty, default=kept)

    parameters = map(bare, inspect.signature(function).parameters.values())
    return str(inspect.Signature(list(parameters))).replace("Ellipsis", "...")


def names():
    for name in rerail.__all__:
        it = getattr(rerail, name)
        if isinstance(it, type) and issubclass(it, Enum):
            yield f"{name}: {' '.join(f'{each.name}={each.value}' for each in it)}"
        elif isinstance(it, type) and issubclass(it, BaseException):
            yield f"{name} < {it.__base__.__name__}"
        else:
            yield name + arguments(it)


def flags():
    for name, command in get_command(app).commands.items():
        for it in command.params:
            words = [*it.opts, *it.secondary_opts] if it.opts[0][0] == "-" else [it.name]
            yield " ".join(["rerail", name, *words, *["required"] * it.required])
    for flag, choices in (("--method", Method), ("--rules", RuleSet), ("--to", Target)):
        yield " ".join([flag, *choices])


def routes():
    described = create_app(None).openapi()
    for path, methods in described["paths"].items():
        for method, it in methods.items():
            query = [each["name"] for each in it.get("parameters", ()) if each["in"] == "query"]
            yield " ".join([method.upper(), path, *query])
    for name, schema in described["components"]["schemas"].items():
        if "properties" in schema:
            yield f"{name} {{{' '.join(schema['properties'])}}}"


def test_the_surface_is_as_promised():
    assert [*names(), *flags(), *routes()] == PROMISED.read_text().splitlines()


@pytest.mark.parametrize(
    ("name", "properties"),
    [
        ("Plan", "status gap best_rule total_delay"),
        ("Solution", "status gap best_rule"),
        ("Progress", "status gap"),
        ("TrainPlan", "delay routes"),
        ("Call", "delay"),
    ],
)
def test_the_documented_properties_are_there(name, properties):
    assert set(properties.split()) <= set(dir(getattr(rerail, name)))
