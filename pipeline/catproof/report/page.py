"""The steward's page: one HTML file with its style, its scripts and its data inside."""

import base64
import hashlib
from functools import cache
from importlib.resources import files
from typing import Any

from catproof.model.packing import pack
from catproof.report import documents

_PARTS = files("catproof.report") / "page_parts"


def render(content: dict[str, Any]) -> str:
    """Only scripts with the nonce may run. It is a digest of the data, so no catalog can print it."""
    data = pack(content).replace("<", "\\u003c")
    template = documents.environment().get_template("index.html.jinja")
    return template.render(
        content=content,
        data=data,
        nonce=hashlib.sha256(data.encode()).hexdigest()[:32],
        style=(_PARTS / "style.css").read_text("utf-8"),
        import_map=_import_map(),
    )


@cache
def _import_map() -> dict[str, Any]:
    """The modules import each other as "#name". Each stands in the map whole, so the page needs no other file."""
    scripts = sorted((path for path in (_PARTS / "scripts").iterdir() if path.name.endswith(".js")), key=str)
    encoded = {path.name.removesuffix(".js"): base64.b64encode(path.read_bytes()).decode() for path in scripts}
    return {"imports": {f"#{name}": f"data:text/javascript;base64,{code}" for name, code in encoded.items()}}
