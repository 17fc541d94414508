"""Fills the HTML templates. Everything is escaped, and pictures travel inside the page."""

import base64
import io
from functools import cache
from typing import TYPE_CHECKING, Any

import jinja2

from .. import __version__

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@cache
def templates() -> jinja2.Environment:
    """The files of `templates/`. The filter `number(digits)` prints a dash for a missing value."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["number"] = lambda value, digits=1: "–" if value is None else f"{value:z.{digits}f}"
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment


def render_page(template: str, **context: Any) -> str:
    return templates().get_template(template).render(version=__version__, **context)


def figure_uri(figure: "Figure") -> str:
    """A matplotlib figure as the `src` of an image."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=130)
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()
