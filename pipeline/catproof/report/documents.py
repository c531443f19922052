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


def render_document(name: str, **values: Any) -> str:
    return environment().get_template(f"{name}.html.jinja").render(values)


def write_page(path: Path, page: str) -> None:
    """It replaces only such a single page. A copy of the report has the same mark, and is told by its scripts."""
    head = path.read_bytes() if path.exists() else b""
    if path.resolve().parts[-2:] == ("reports", "index.html"):
        raise CatproofError(f"{path} is the report of a build. Name another file")
    if path.exists() and (_MARK.encode() not in head[:1000] or b"<script" in head):
        raise CatproofError(f"{path} exists, and catproof did not write it as such a page. Name another file")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(page, "utf-8")
