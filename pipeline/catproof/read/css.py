"""Which elements of an HTML page its own styles hide, strike out or raise. Linked style sheets are not fetched."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import cssselect2
import tinycss2
from tinycss2.color3 import parse_color

from catproof.model.document import Topic

Style = dict[str, str]
# What browsers do by themselves, and the classes that the common frameworks hide.
_DEFAULTS = """
    [hidden], .sortkey, .sr-only, .visually-hidden, .screen-reader-text { display: none }
    del, s, strike { text-decoration: line-through }
    sup { vertical-align: super }
"""
_INHERITED = ("color", "visibility", "font-size")  # a child may set these anew, and show again
_ZERO = re.compile(r"0(?:\.0*)?(?:px|pt|em|rem|%)?")
_FAR_OFF = re.compile(r"-[0-9]{3,}")
_ABOVE = re.compile(r"[0-9.]*[1-9]")
_WHITE = parse_color("white")


class Look(NamedTuple):
    unseen: Topic | None = None
    has_place: bool = True
    is_raised: bool = False


def looks_of(root: Any) -> dict[Any, Look]:
    """For each element that differs from plain text."""
    matcher = cssselect2.Matcher()
    for origin, sheet in [
        (0, _DEFAULTS),
        *((1, s.text or "") for s in root.iter("style") if _is_for_screen(s.get("media"))),
    ]:
        for selector, declarations in _rules(tinycss2.parse_stylesheet(sheet, True, True)):
            matcher.add_selector(selector, (origin, declarations))
    is_whole = root.find(".//link[@rel='stylesheet']") is None
    looks: dict[Any, Look] = {}
    pending: list[tuple[Any, Any, Style, Topic | None]] = [
        (cssselect2.ElementWrapper.from_html_root(root), _WHITE if is_whole else None, {}, None)
    ]
    while pending:
        wrapper, ground, inherited, above = pending.pop()
        element = wrapper.etree_element
        style = inherited | _style(element, matcher.match(wrapper))
        if painted := style.get("background-color") or style.get("background") or element.get("bgcolor"):
            ground = ground if painted in ("transparent", "none") else parse_color(painted)
        look = _look(style, ground)
        if _is_shifted_up(style) and _follows_text(element):
            look = look._replace(is_raised=True)
        if above and not look.unseen:
            look = look._replace(unseen=above)
        if look != Look():
            looks[element] = look
        above = look.unseen if _look({k: v for k, v in style.items() if k not in _INHERITED}, ground).unseen else above
        passed = {name: style[name] for name in _INHERITED if name in style}
        pending += [(child, ground, passed, above) for child in wrapper.iter_children()]
    return looks


def _is_shifted_up(style: Style) -> bool:
    if style.get("position") == "relative" and (
        _ABOVE.match(style.get("bottom", "")) or style.get("top", "")[:1] == "-"
    ):
        return True
    align = style.get("vertical-align", "")
    return bool(_ABOVE.match(align)) or (align in ("top", "text-top") and "font-size" in style)


def _follows_text(element: Any) -> bool:
    """A mark does. Where all of a cell is shifted, nothing is raised."""
    before, parent = element.getprevious(), element.getparent()
    text = (before.tail or before.text) if before is not None else parent.text if parent is not None else ""
    is_alike = before is not None and not before.tail and (before.tag, before.attrib) == (element.tag, element.attrib)
    return bool((text or "").strip()) and not is_alike and len(element.text_content().strip()) <= 3


def _is_for_screen(media: str | None) -> bool:
    return (media or "all").strip().lower() in ("all", "screen", "only screen")


def _rules(rules: list[Any]) -> Iterator[tuple[Any, list[Any]]]:
    for rule in rules:
        if rule.type == "at-rule" and rule.lower_at_keyword == "media" and rule.content:
            if _is_for_screen(tinycss2.serialize(rule.prelude)):
                yield from _rules(tinycss2.parse_rule_list(rule.content, True, True))
        elif rule.type == "qualified-rule":
            try:
                selectors = cssselect2.compile_selector_list(rule.prelude)
            except cssselect2.SelectorError:
                continue  # as a browser does
            yield from ((s, _declarations(rule.content)) for s in selectors if not s.pseudo_element)


def _declarations(content: Any) -> list[Any]:
    return [found for found in tinycss2.parse_blocks_contents(content, True, True) if found.type == "declaration"]


def _style(element: Any, matches: list[Any]) -> Style:
    declared = [found for *_, (_, listed) in sorted(matches, key=lambda match: match[3][0]) for found in listed]
    declared += _declarations(element.get("style")) if element.get("style") else []
    style = {"color": element.get("color")} if element.get("color") else {}
    declared.sort(key=lambda found: found.important)
    return style | {found.lower_name: tinycss2.serialize(found.value).strip().lower() for found in declared}


def _look(style: Style, ground: Any) -> Look:
    if not style:
        return Look()
    is_placed = style.get("position") in ("absolute", "fixed")
    is_cut_off = style.get("overflow") == "hidden" and any(
        _ZERO.fullmatch(style.get(s, "")) for s in ("width", "height")
    )
    is_off_page = any(_FAR_OFF.match(style.get(side, "")) for side in ("text-indent", *["left", "top"] * is_placed))
    if style.get("display") == "none" or (is_placed and "clip" in style):
        return Look(Topic.TEXT, has_place=False)
    colour = parse_color(style.get("color", ""))
    is_colourless = colour is not None and (colour == ground or getattr(colour, "alpha", 1) == 0)
    is_faded = any(_ZERO.fullmatch(style.get(name, "")) for name in ("opacity", "font-size"))
    if is_cut_off or is_off_page or is_colourless or is_faded or style.get("visibility") in ("hidden", "collapse"):
        return Look(Topic.TEXT)
    is_struck = "line-through" in style.get("text-decoration", "") + style.get("text-decoration-line", "")
    return Look(Topic.STRUCK if is_struck else None, is_raised=style.get("vertical-align") == "super")
