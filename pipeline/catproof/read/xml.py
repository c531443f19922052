"""XML from outside, parsed without fetching or expanding anything."""

import re
from typing import Any

from lxml import etree


def parse_xml(text: str) -> Any:
    """The text is decoded already, so what its declaration says of its encoding no longer holds."""
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    return etree.fromstring(re.sub(r"^\s*<\?xml[^<>]*\?>", "", text).encode(), parser)
