"""How long each kind of action takes in the live review, beside a whole build of the same catalog.

    python benchmarks/review_speed.py CATALOG

An action is timed from its request until the answer is parsed. One that asks first is timed with both its requests.
The actions follow one another in one review, so the later ones also carry the earlier ones' decisions.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Data = dict[str, Any]
CATPROOF = [sys.executable, "-m", "catproof"]
REASON = "To measure it"


class Page:
    def __init__(self, address: str) -> None:
        self._address = address
        self.content: Data = self._post("refresh", {})["content"]

    def _post(self, route: str, body: Data) -> Data:
        headers = {"Content-Type": "application/json", "Origin": "/".join(self._address.split("/")[:3])}
        request = urllib.request.Request(self._address + route, json.dumps(body).encode(), headers)
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
            answer: Data = json.load(response)
        return answer

    def act(self, request: Data) -> None:
        attempt = {"request": request, "seen": self.content["live"]["revision"]}
        answer = self._post("act", attempt)
        if "asks" in answer:
            answer = self._post("act", attempt | {"confirmed": answer["asks"]["token"]})
        if "done" not in answer:
            sys.exit(f"{request['action']}: {answer['refused']}")
        self.content = answer["content"]

    def largest_finding(self, action: str) -> list[str]:
        possible = [one for one in self.content["findings"] if one["is_open"] and action in one.get("actions", ())]
        return [max(possible, key=lambda finding: finding["row_count"])["finding_id"]]


def requests_for(page: Page) -> Iterator[Data]:
    first, *_, last = (table for table in page.content["tables"] if table["state"] == "published")
    source, rows = first["source"], [row["products"][0]["id"] for row in first["rows"][:3]]
    length = next(j for j, column in enumerate(first["columns"], 1) if (column["field"] or "").startswith("dimension"))
    yield {"action": "withhold", "findings": page.largest_finding("withhold"), "reason": REASON}
    yield {"action": "accept", "findings": page.largest_finding("accept"), "reason": REASON}
    cells = [{"row": rows[0], "column": "max_speed_rpm", "value": "3000"}]
    yield {"action": "set", "source": source, "cells": cells, "reason": REASON}
    yield {"action": "drop", "source": source, "rows": rows[1:], "reason": REASON}
    yield {"action": "name", "table": first["id"], "names": ["Renamed"]}
    yield {"action": "columns", "table": first["id"], "columns": {length: {"field": None}}}
    yield {"action": "mark", "table": last["id"], "mark": "skip", "is_on": True}
    yield {"action": "undo", "changes": [page.content["changes"][0]["id"]]}
    yield {"action": "signoff", "source": source}


def measure(catalog: Path, folder: Path) -> None:
    (folder / "raw").mkdir()
    shutil.copyfile(catalog, folder / "raw" / catalog.name)
    start = time.perf_counter()
    subprocess.run([*CATPROOF, "build", "raw", "--out", ".", "--no-audit"], cwd=folder, check=True, capture_output=True)
    whole = time.perf_counter() - start
    print(f"{'build':10}{whole:6.2f} s")
    with subprocess.Popen(
        [*CATPROOF, "review", "--no-browser"], cwd=folder, stdout=subprocess.PIPE, text=True
    ) as server:
        assert server.stdout
        try:
            page = Page(server.stdout.readline().split()[1])
            for request in requests_for(page):
                start = time.perf_counter()
                page.act(request)
                seconds = time.perf_counter() - start
                print(f"{request['action']:10}{seconds:6.2f} s {seconds / whole:5.2f} of the build")
        finally:
            server.terminate()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("catalog", type=Path)
    with tempfile.TemporaryDirectory() as scratch:
        measure(parser.parse_args().catalog, Path(scratch))
