"""The commands and their flags."""

import argparse
from pathlib import Path
from typing import Any

from catproof.consume.quantities import amount
from catproof.model.errors import CatproofError
from catproof.model.fields import KINDS, SCHEMA_VERSION
from catproof.physics.hub import C_FACTORS
from catproof.stages import STAGES


def _at_least(least: float, *, inclusive: bool = True) -> Any:
    def number(text: str) -> float:
        value = float(text)
        if not abs(value) < 1e15:
            raise argparse.ArgumentTypeError("must be a number below 1e15")
        if value < least or (value == least and not inclusive):
            raise argparse.ArgumentTypeError(f"must be {'at least' if inclusive else 'above'} {least:g}")
        return value

    return number


def _amount(quantity: str, *, may_be_zero: bool = False) -> Any:
    def value(text: str) -> float:
        try:
            found = amount(text, quantity)
        except CatproofError as error:
            raise argparse.ArgumentTypeError(str(error)) from None
        if not (found or may_be_zero):
            raise argparse.ArgumentTypeError("must be above 0")
        return found

    return value


_POSITIVE = _at_least(0, inclusive=False)
_LENGTH, _PRESSURE = _amount("length"), _amount("pressure")


class _Version(argparse.Action):
    """It is looked up only when asked for, since that takes longer than the rest of `--help`."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"catproof {version('catproof')}, tables {SCHEMA_VERSION}")
        parser.exit()


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="catproof",
        description="Turn catalogs of locking assemblies and shrink discs into tables checked against physics.",
        epilog="Exit status: 0 done, 1 a release gate failed, 2 wrong usage or a file that could not be read.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")

    def command(name: str, run: str, text: str) -> argparse.ArgumentParser:
        subparser = commands.add_parser(
            name, help=text, description=text[0].upper() + text[1:] + ".", allow_abbrev=False
        )
        subparser.set_defaults(run=run)
        return subparser

    build = command("build", "building.build", "read catalogs, check them, and write clean/ and reports/")
    _add_build_flags(build)
    build.add_argument("--no-audit", action="store_true", help="skip the Great Expectations audit")
    _add_select_flags(command("select", "sizing.select", "list the products that carry a load"))
    hub = command("hub", "sizing.hub", "give K and the least hub diameter, DM ≥ D × K")
    hub.add_argument("--outer-diameter", type=_LENGTH, required=True, metavar="MM", help="D of the element")
    hub.add_argument("--pressure", type=_PRESSURE, required=True, metavar="MPA", help="its pressure on the hub, pn")
    _add_hub_flags(hub, needs_material=True)
    _add_output_flags(hub)
    equivalents = command("equivalents", "sizing.equivalents", "list the products that fit in the place of one")
    equivalents.add_argument(
        "product", nargs="+", metavar="PRODUCT", help="its id, or a series and size: TLK 200 50x80"
    )
    equivalents.add_argument("--include-suspect", action="store_true", help="list suspect rows too")
    _add_output_flags(equivalents)

    _add_match_flags(command("match", "trading.match", "find the articles that the free text of a list means"))
    export = command("export", "trading.export", "write articles, ratings and a cross-reference into a workbook")
    export.add_argument("--xlsx", type=Path, required=True, metavar="FILE", help="the workbook to write")
    _add_data_flag(export)

    _add_review_flags(command("review", "reviewing.review", "work through tables and findings in a browser"))
    explain = command("explain", "reviewing.explain", "print the source lines and arithmetic of a finding or a row")
    explain.add_argument("id", metavar="ID", help="the id of a finding, a row or a table, or the name of a series")
    _add_data_flag(explain)
    _add_decide_flags(command("decide", "deciding.decide", "write entries into decisions.yaml, or take in a download"))
    _add_diff_flags(command("diff", "comparing.diff", "tell what changed between two builds or git revisions"))
    init = command("init", "starting.init", "start a DVC project for your own catalogs")
    init.add_argument("folder", type=Path, metavar="DIR")
    init.add_argument("--upgrade", action="store_true", help="add what an older project's dvc.yaml lacks")
    _add_data_flag(command("audit", "building.audit", "audit published tables with Great Expectations"))
    stage = command("stage", "building.stage", "run one step of a build; dvc.yaml calls this")
    stage.add_argument("stage", choices=STAGES)
    _add_build_flags(stage)
    return parser


def _add_data_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data", type=Path, default=Path(), metavar="DIR", help="the build's folder (default: here)")


def _add_build_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="catalogs, or folders of them")
    add("--out", type=Path, required=True, metavar="DIR", help="where interim/, clean/ and reports/ go")
    add("--jobs", type=int, metavar="N", help="processes (default: one per core, up to 8)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster; needs the extra `dask`")
    add("--timeout", type=_POSITIVE, metavar="SECONDS", help="for one file, 48 pages or one OCR page (default: 300)")
    add("--params", type=Path, metavar="FILE", help="default: params.yaml in DIR, else here, else built in")
    add("--decisions", type=Path, metavar="FILE", help="default: decisions.yaml in DIR, else here")


def _add_output_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")
    _add_data_flag(parser)


def _add_hub_flags(parser: Any, needs_material: bool = False) -> None:
    material = parser.add_mutually_exclusive_group(required=needs_material)
    material.add_argument("--material", help="hub material, such as GG20, EN-GJS-400 or S355")
    material.add_argument("--yield", dest="yield_mpa", type=_PRESSURE, metavar="MPA", help="or its yield limit")
    shape = parser.add_mutually_exclusive_group()
    shape.add_argument("--c-factor", type=_POSITIVE, metavar="C", help="hub shape factor (default: 1)")
    shape.add_argument(
        "--arrangement",
        type=str.upper,
        choices=C_FACTORS,
        help="A is C = 1. B is 0.8 and C is 0.6: both need a hub at least twice as long as the element",
    )


def _add_select_flags(parser: argparse.ArgumentParser) -> None:
    parser.epilog = 'A value may carry its unit: "1 7/16 in", "800 ft-lb", "1,5 kNm".'
    load, hub, more = (parser.add_argument_group(title) for title in ("the load", "the hub", "further limits"))

    def add(group: Any, flag: str, unit: str, kind: Any, text: str, **options: Any) -> None:
        name = f"{flag[2:].replace('-', '_')}_{unit.lower()}"
        group.add_argument(flag, dest=name, type=kind, metavar=unit, help=text, **options)

    add(load, "--shaft", "MM", _LENGTH, "shaft diameter", required=True)
    add(load, "--torque", "NM", _amount("torque", may_be_zero=True), "the peak torque, such as at start-up")
    add(load, "--power", "KW", _amount("power"), "or the power, with --speed")
    add(load, "--speed", "RPM", _amount("speed"), "also checked against a printed limit")
    add(load, "--axial-force", "KN", _amount("force", may_be_zero=True), "axial force at the same time", default=0.0)
    add(load, "--bending-moment", "NM", _amount("torque", may_be_zero=True), "at the same time", default=0.0)
    load.add_argument("--service-factor", type=_at_least(1), metavar="S", help="multiplies the loads (default: 1)")
    _add_hub_flags(hub)
    add(hub, "--hub-length", "MM", _LENGTH, "chooses A below twice the width of all units, else B")
    add(hub, "--hub-diameter", "MM", _LENGTH, "keep what fits this hub, with less tightening where that is allowed")
    add(more, "--shaft-yield", "MPA", _PRESSURE, "gives the greatest bore of a hollow shaft")
    add(more, "--shaft-bore", "MM", _amount("length", may_be_zero=True), "keep what this hollow shaft bears")
    add(more, "--max-width", "MM", _LENGTH, "of all units, with their screws")
    more.add_argument("--max-units", type=int, default=1, choices=range(1, 10), metavar="N", help="units in a row")
    more.add_argument("--kind", type=lambda text: text.replace("-", "_").replace(" ", "_"), choices=KINDS)
    more.add_argument("--maker", help="a part of its name")
    more.add_argument("--self-centring", "--self-centering", action="store_true", help="only series stated to centre")
    more.add_argument("--screw", metavar="THREAD", help="the screws of a clamping ring, such as M8 or M8-12.9")
    more.add_argument("--screw-class", metavar="CLASS", help="their strength class (default: 8.8)")
    more.add_argument("--include-suspect", action="store_true", help="list suspect rows too")
    parser.add_argument("--product", help="only this one: its id, its series, or its series and size")
    parser.add_argument("--sheet", type=Path, metavar="FILE", help="write its calculation sheet as a page")
    _add_output_flags(parser)


def _add_match_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a list, as CSV or XLSX")
    parser.add_argument("--column", required=True, metavar="NAME", help="the column with the texts")
    parser.add_argument("--out", type=Path, metavar="FILE", help="write a .csv or .xlsx instead of printing CSV")
    _add_output_flags(parser)


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("must be a number from 0 to 65535")
    return int(text)


def _add_review_flags(parser: argparse.ArgumentParser) -> None:
    _add_data_flag(parser)
    parser.add_argument("--port", type=_port, default=0, metavar="N", help="on loopback (default: any that is free)")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def _add_decide_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "id", nargs="?", metavar="FINDING_ID", help="a finding; or a row's id, to set, withhold or drop without one"
    )
    action = parser.add_mutually_exclusive_group(required=True)
    action.add_argument("--accept", action="store_true", help="what is published is right")
    action.add_argument("--set", metavar="VALUE", help="publish this value, in the column's unit")
    action.add_argument("--withhold", action="store_true", help="publish null for the doubted cell, or its stretch")
    action.add_argument("--drop", action="store_true", help="leave the row out, or all rows of a finding's stretch")
    action.add_argument("--renew", action="store_true", help="a stale decision holds for what is printed now")
    action.add_argument("--remove", action="store_true", help="delete a stale decision")
    action.add_argument(
        "--merge", type=Path, metavar="FILE", help="take in a download from the report of an earlier release"
    )
    parser.add_argument("--reason", help="why; required with --accept, --set, --withhold and --drop")
    parser.add_argument("--everywhere", action="store_true", help="also where other catalogs have the same misprint")
    parser.add_argument("--through", metavar="ROW_ID", help="drop or withhold in every row up to this one")
    parser.add_argument("--column", help="the column to set or withhold (default: the finding's)")
    parser.add_argument("--decisions", type=Path, metavar="FILE", help="default: decisions.yaml in the build's folder")
    _add_data_flag(parser)


def _add_diff_flags(parser: argparse.ArgumentParser) -> None:
    for name in ("old", "new"):
        parser.add_argument(name, metavar=name.upper(), help="a build's folder, or a git revision of a DVC project")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print every change as JSON")
    form.add_argument("--markdown", action="store_true", help="print a table for a pull request")
    parser.add_argument("--fail-on", choices=("unsafe", "any"), help="exit with 1 if there is such a change")
    parser.add_argument("--html", "--page", type=Path, metavar="FILE", help="write every change into a page")
    parser.add_argument("--data", type=Path, default=Path(), metavar="DIR", help="the DVC project (default: here)")
