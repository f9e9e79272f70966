"""Fills the templates of pages that carry all they need, and so work offline."""

import base64
import hashlib
import json
from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from rerail.plots.style import Figure

PLOTLY_SCRIPT = files("plotly") / "package_data" / "plotly.min.js"


def page(package: str, template: str, figures: Mapping[str, Figure], **facts: Any) -> str:
    """Only the page's own two scripts may run, and it may load nothing."""
    loader = ChoiceLoader([PackageLoader(package), PackageLoader("rerail.plots")])
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    drawing = (files("rerail.plots") / "templates" / "draw.js").read_text("utf-8")
    scripts = [PLOTLY_SCRIPT.read_text("utf-8"), drawing]
    return environment.get_template(template).render(
        scripts=list(map(Markup, scripts)),
        hashes=" ".join(map(_hash, scripts)),
        figures=Markup(json.dumps(figures, separators=(",", ":")).replace("<", "\\u003c")),
        **facts,
    )


def _hash(script: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"
