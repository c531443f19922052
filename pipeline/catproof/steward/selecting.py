"""The view in which an engineer selects a product. It does what `catproof select` does, on the published tables."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from catproof.consume import listing, selection
from catproof.consume.duty import duty_of_form
from catproof.consume.sheet import sheet_of
from catproof.model.errors import CatproofError


def offers(form: Mapping[str, str], data: Path) -> dict[str, Any]:
    try:
        found = selection.select(duty_of_form(form), data)
    except CatproofError as error:
        return {"refused": str(error)}
    return {"rows": listing.without_empty_columns(list(map(listing.row_of, found.products))), "notes": found.notes}


def sheet(form: Mapping[str, str], product_id: str, data: Path) -> str:
    duty = duty_of_form(form)
    found = selection.select(duty, data)
    for offer in found.products:
        if offer["product_id"] == product_id:
            return sheet_of(offer, duty, found.material, data)
    raise CatproofError("This product is not among those that fit. The tables may have been built anew: select again")
