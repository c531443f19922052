"""Single pages to read or print, each one offline file."""

from importlib.resources import files
from pathlib import Path
from typing import Any

import jinja2

from catproof.model.errors import CatproofError

_MARK = '<meta name="generator" content="catproof">'


def environment() -> jinja2.Environment:
    folder = files("catproof.report") / "page_parts"
    loader = jinja2.FunctionLoader(lambda name: (folder / name).read_text("utf-8"))
    return jinja2.Environment(
        loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )


def write_document(path: Path, name: str, **values: Any) -> None:
    """It replaces only a page of its own kind."""
    if path.exists() and _MARK.encode() not in path.read_bytes()[:1000]:
        raise CatproofError(f"{path} exists, and catproof did not write it. Name another file")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(environment().get_template(f"{name}.html.jinja").render(values), "utf-8")
