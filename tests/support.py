"""Shared by the tests: one catalog through the whole pipeline in memory, and the command line."""

import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from catproof.cli import main
from catproof.hints.hint_file import Hints, parse_hints
from catproof.model.catalog_file import copy_of
from catproof.model.extract_file import extract_from_lines, extract_to_lines
from catproof.model.fields import TABLES
from catproof.model.grid import Extract
from catproof.normalise import normalise
from catproof.publish.rows import rows_of
from catproof.read.formats import read_file
from catproof.stages import extract
from catproof.validate.catalog import validate
from catproof.validate.params import load_params
from synthetic import HEADER, body_of, series

ROOT = Path(__file__).parent.parent
PRODUCTS = series(1, 14)
TITLE = "Locking assembly XY 100"
PARAMS = load_params()
FIELDS = [name for name in PRODUCTS[0]._fields if name not in ("body", "overall")]


def extract_of(content, name, hints):
    """As it comes back from its file."""
    found = extract.in_lines(read_file(name, content, None, hints.include_hidden, extract.sieve_for(hints)))
    return extract_from_lines(extract_to_lines(extract.extract_of(Extract("", "catalog", name), found)))


class Result:
    def __init__(self, content, name="catalog.txt", hints=None):
        hints = parse_hints(hints.encode(), "hints") if isinstance(hints, str) else hints or Hints()
        self.extract = extract_of(content.encode() if isinstance(content, str) else content, name, hints)
        self.catalog = copy_of(normalise(self.extract, hints))
        self.case, _ = validate(self.catalog, PARAMS)
        self.findings = self.catalog.findings
        self.raised = [finding for finding in self.findings if finding.severity != "info"]
        rows = rows_of(self.catalog)
        self.tables = {
            name: [dict(zip((field.name for field in TABLES[name].fields), row, strict=True)) for row in found]
            for name, found in rows.items()
        }
        self.products = self.tables["products"]

    def column(self, name):
        return [row[name] for row in self.products]

    def assert_reads(self, products=PRODUCTS, fields=FIELDS, findings=(), rel=1e-9):
        """Every value as given, and no error or warning but those of the named rules."""
        for name in fields:
            wanted = [getattr(product, name) for product in products]
            wanted = [pytest.approx(v, rel=rel) if isinstance(v, int | float) else v for v in wanted]
            assert self.column(name) == wanted, f"{name}: {self.column(name)}"
        assert [finding.rule for finding in self.raised] == list(findings), [f.message for f in self.raised]


def table(products=PRODUCTS, header=HEADER, **number_format):
    return [list(header), *body_of(products, **number_format)]


def text_of(rows, separator="\t", title=TITLE):
    return "\n".join([title, *(separator.join(row) for row in rows)]) + "\n"


def with_cell(row, column, printed, **number_format):
    """The clean table with one cell of its body replaced."""
    rows = table(**number_format)
    rows[row + 1][column] = printed
    return rows


def run(*arguments, **options):
    done = subprocess.run(
        [sys.executable, "-m", "catproof", *map(str, arguments)], capture_output=True, text=True, **options
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def findings_in(out):
    return pd.read_csv(out / "reports/discrepancies.csv", dtype={"printed": str, "expected": str})


def bytes_in(folder):
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir())}


def put(name, content):
    """A file in raw/."""
    Path("raw").mkdir(exist_ok=True)
    Path("raw", name).write_bytes(content.encode() if isinstance(content, str) else content)


def build():
    """Build raw/ into the current folder, and give the exit status."""
    return main(["build", "raw", "--out", ".", "--no-audit", "--jobs", "1"])
