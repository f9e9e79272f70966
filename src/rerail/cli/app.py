"""Gathers the commands, and turns errors into messages and exit statuses."""

import gc
import sys
import warnings
from typing import Annotated

import typer

import rerail
from rerail.cli.compare import compare
from rerail.cli.conflicts import conflicts
from rerail.cli.convert import convert
from rerail.cli.demo import demo
from rerail.cli.report import report
from rerail.cli.serve import serve
from rerail.cli.solve import solve
from rerail.cli.study import study
from rerail.cli.terminal import complain
from rerail.cli.verify import verify
from rerail.core import InputError, InputWarning, RerailError

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in (demo, solve, verify, compare, conflicts, convert, report, serve, study):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"rerail {rerail.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Reschedules railway traffic: a conflict-free plan with the least delay.

    Exit status: 0 done; 1 no plan, or a plan that is not valid; 2 bad input or usage.
    """


def run() -> None:
    # A large problem is a great many objects with no cycles, which are dear to look through.
    gc.set_threshold(200_000, 20, 20)
    warnings.simplefilter("always", InputWarning)
    warnings.showwarning = lambda message, *_, **__: complain("warning", message)
    try:
        app(prog_name="rerail")
    except RerailError as error:
        complain("error", " ".join([str(error), *getattr(error, "__notes__", ())]))
        sys.exit(2 if isinstance(error, InputError) else 1)
