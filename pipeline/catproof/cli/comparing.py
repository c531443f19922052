"""`diff`."""

import json
import sys
import tempfile
from argparse import Namespace
from collections import Counter
from pathlib import Path

from catproof.consume.changes import Change, changes, products_in
from catproof.consume.revisions import folder_of
from catproof.report.documents import write_document

_MOST_LISTED = 15


def diff(arguments: Namespace) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        folders = [folder_of(getattr(arguments, side), arguments.data, Path(scratch, side)) for side in ("old", "new")]
        found = changes(*map(products_in, folders))
    counts, unsafe = Counter(change["change"] for change in found), sum(change["unsafe"] for change in found)
    summary = f"Products: {counts['added']} added, {counts['removed']} removed. "
    summary += f"Values: {counts['changed']} changed, {unsafe} unsafe."
    if arguments.json:
        print(json.dumps(found, indent=2))
    print(summary, file=sys.stderr if arguments.json else sys.stdout)
    for change in () if arguments.json else found[:_MOST_LISTED]:
        print(f"  {'unsafe' if change['unsafe'] else '':7}{_product(change)}: {_what(change)}")
    if found[_MOST_LISTED:] and not arguments.json:
        print(f"  and {len(found) - _MOST_LISTED} more; --html FILE or --json gives them all")
    if arguments.html:
        rows = [(change["unsafe"], _product(change), _what(change)) for change in found]
        write_document(
            arguments.html, "changes", title=f"From {arguments.old} to {arguments.new}", summary=summary, rows=rows
        )
    return 0


def _product(change: Change) -> str:
    bore, outer, shaft = (_text(change[name]) for name in ("bore_mm", "outer_diameter_mm", "shaft_mm"))
    name = " ".join(filter(None, [change["maker"], change["series"] or "unnamed series"]))
    return f"{name}, {bore} × {outer}" + (f", shaft {shaft}" if shaft != bore else "")


def _what(change: Change) -> str:
    return (
        f"{change['column']} {_text(change['old'])} → {_text(change['new'])}" if change["column"] else change["change"]
    )


def _text(value: object) -> str:
    return "null" if value is None else f"{value:.8g}" if isinstance(value, float) else str(value)
