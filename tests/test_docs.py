"""The examples in the docs do what they say."""

import os
import re
import shlex
import subprocess
import sys
from contextlib import ExitStack, chdir
from pathlib import Path

import pytest

from benchmarks.served import Served

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def pages_with(language):
    pages = [page for page in PAGES if f"```{language}\n" in page.read_text()]
    return pytest.mark.parametrize("page_file", pages, ids=lambda page: page.stem)


def blocks(page):
    """A block after a file's name in bold is that file."""
    return re.findall(r"(?:\*\*`(.+?)`\*\*\n\n)?```(\w+)\n(.*?)```", page.read_text(), re.DOTALL)


def missing(shown, printed):
    """`…` stands for any text."""
    patterns = {line: ".*".join(map(re.escape, line.split("…"))) for line in shown if line}
    return [
        line for line, it in patterns.items() if not re.search(f"^{it}$", printed, re.MULTILINE)
    ]


class Terminal(ExitStack):
    """A service gets a free port in place of 8000, and runs until the page ends."""

    port = 0

    def run(self, line):
        program, *arguments = shlex.split(line.replace(":8000", f":{self.port}"))
        if arguments[0] == "serve":
            served = self.enter_context(Served(*arguments[1:]))
            self.port = served.port
            return f"Console: {served.url}".replace(f":{self.port}", ":8000")
        command = {"rerail": [sys.executable, "-m", "rerail"], "curl": ["curl", "-sS"]}[program]
        direct = os.environ | {"no_proxy": "*"}
        return subprocess.check_output([*command, *arguments], text=True, env=direct)


@pages_with("console")
def test_commands_print_what_the_page_shows(page_file, tmp_path):
    with chdir(tmp_path), Terminal() as terminal:
        for name, language, text in blocks(page_file):
            if name:
                (tmp_path / name).write_text(text)
            for session in re.split(r"(?m)^\$ ", text)[1:] if language == "console" else ():
                line, *shown = session.splitlines()
                printed = terminal.run(line)
                assert missing(shown, printed) == [], printed


@pages_with("python")
def test_python_examples_run(page_file, tmp_path):
    script = "\n".join(text for _, language, text in blocks(page_file) if language == "python")
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert (done.returncode, done.stderr) == (0, "")


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.+)", page.read_text())
    return {re.sub(r"[^\w -]", "", it).lower().replace(" ", "-") for it in headings}


@pytest.mark.parametrize("page_file", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page_file):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page_file.read_text()):
        target = page_file.parent / path if path else page_file
        assert target.exists()
        assert not anchor or anchor in anchors(target)
