"""The tutorial and the Python page do what they say."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).parent.parent / "docs"


def test_the_tutorials_commands_print_what_it_shows(tmp_path):
    """A block after a file's name in bold is that file. In a console block, `…` is any output."""
    blocks = re.findall(
        r"(?:\*\*`(.+?)`\*\*\n\n)?```(\w+)\n(.*?)```", (DOCS / "tutorial.md").read_text(), re.DOTALL
    )
    commands = 0
    for name, language, text in blocks:
        if name:
            (tmp_path / name).write_text(text)
        for session in text.split("$ rerail ")[1:] if language == "console" else ():
            arguments, *shown = session.splitlines()
            command = [sys.executable, "-m", "rerail", *shlex.split(arguments)]
            printed = subprocess.check_output(command, cwd=tmp_path, text=True).splitlines()
            assert [line for line in shown if line and line != "…" and line not in printed] == [], (
                printed
            )
            commands += 1
    assert commands >= 5


def test_the_python_page_runs(tmp_path):
    script = "\n".join(
        re.findall(r"```python\n(.*?)```", (DOCS / "python.md").read_text(), re.DOTALL)
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    assert (tmp_path / "plan.json").exists()
