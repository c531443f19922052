"""What the articles of each product table are known by, and what their lengths mean."""

from collections.abc import Iterator, Sequence

from catproof.hints.misfits import unused_notice
from catproof.model.lengths import Ground
from catproof.model.notices import Notice
from catproof.model.records import LEGEND, Design, Record
from catproof.records.lengths import with_stated_roles
from catproof.records.products import ProductRun


def designs_of(products: Sequence[ProductRun], series: Sequence[Record], printed_maker: str | None) -> list[Design]:
    """One per part of a table, in the order of `Record.printed_in`."""
    facts = {record.group: record.facts for record in series if record.table == "series"}
    designs = []
    for run in products:
        for printed_name, part in zip(run.tables[0].printed_names, run.parts, strict=True):
            stated, roles = facts.get(part.records[0].group, {}) if part.records else {}, part.roles
            if stated:
                roles = with_stated_roles(roles, part.records[0], stated.get("lengths", {}), stated[LEGEND])
            designs.append(Design(printed_maker, printed_name, stated.get("order_code"), roles, part.lengths))
    return designs


def unused_length_notices(designs: Sequence[Design], records: Sequence[Record]) -> Iterator[Notice]:
    """For a hint that gives a role to a symbol which its series does not have."""
    in_use = {
        (record.group, role)
        for record in records
        if record.table == "products"
        for role, meant in designs[record.printed_in].roles.items()
        if meant.ground == Ground.HINT
    }
    for series in (record for record in records if record.table == "series"):
        for role, symbol in series.facts.get("lengths", {}).items():
            if (series.group, role) not in in_use:
                message = f"the hint's {role} for {series.group} is not used: it has no dimension {symbol}."
                yield unused_notice(f"{series.group} {role}", message, series=series.group)
