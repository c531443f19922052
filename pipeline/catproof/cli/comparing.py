"""`diff`."""

import json
import sys
import tempfile
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from catproof.compare import words
from catproof.compare.changes import changes
from catproof.compare.release import FINDINGS, Release
from catproof.compare.revisions import folder_of
from catproof.report.documents import render_document, write_page

_MOST_LISTED = 15


def diff(arguments: Namespace) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        old, new = (
            Release(folder_of(getattr(arguments, side), arguments.data, Path(scratch, side))) for side in ("old", "new")
        )
    found = changes(old, new)
    title, summary = f"From {arguments.old} to {arguments.new}", words.summary(found)
    if old.findings is None or new.findings is None:
        summary += f" Findings are not compared: one side has no {FINDINGS}."
    lines = list(map(words.line_of, found))
    if arguments.json:
        print(json.dumps(found, indent=2))
        print(summary, file=sys.stderr)
    elif arguments.markdown:
        print(words.markdown(title, summary, lines))
    else:
        _print_list(summary, lines)
    if arguments.html:
        write_page(arguments.html, render_document("changes", title=title, summary=summary, rows=lines))
    failing = {"any": found, "unsafe": [change for change in found if change["unsafe"]], None: []}
    return 1 if failing[arguments.fail_on] else 0


def _print_list(summary: str, lines: Sequence[words.Line]) -> None:
    print(summary)
    for line in lines[:_MOST_LISTED]:
        print(f"  {'unsafe' if line.is_unsafe else '':7}{line.subject}: {line.what} ({line.place})")
    if lines[_MOST_LISTED:]:
        print(f"  and {len(lines) - _MOST_LISTED} more; --html FILE or --json gives them all")
