"""Which elements of an HTML page its own styles hide, strike out or raise. Linked style sheets are not fetched."""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import cssselect2
import tinycss2
from tinycss2.color3 import parse_color

from catproof.model.document import Topic
from catproof.read.web.media_queries import holds_on_desktop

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


class _Handed(NamedTuple):
    """What an element hands down to its children."""

    ground: Any  # the colour behind it; None over a picture, or if a linked style sheet may give another
    style: Style
    unseen: Topic | None  # in a way that no child can undo


def looks_of(root: Any) -> dict[Any, Look]:
    """For each element that differs from plain text."""
    matcher = _matcher(root)
    has_all_styles = root.find(".//link[@rel='stylesheet']") is None
    looks: dict[Any, Look] = {}
    pending = [(cssselect2.ElementWrapper.from_html_root(root), _Handed(_WHITE if has_all_styles else None, {}, None))]
    while pending:
        wrapper, handed = pending.pop()
        element = wrapper.etree_element
        look, handed = _look_of(element, handed.style | _style(element, matcher.match(wrapper)), handed)
        if look != Look():
            looks[element] = look
        pending += [(child, handed) for child in wrapper.iter_children()]
    return looks


def _matcher(root: Any) -> Any:
    """Of a browser's own rules, and then those of the page, which outrank them."""
    sheets = [(1, style.text or "") for style in root.iter("style") if holds_on_desktop(style.get("media") or "all")]
    matcher = cssselect2.Matcher()
    layers: list[str] = []
    for origin, sheet in [(0, _DEFAULTS), *sheets]:
        for selector, layer, declarations in _rules(tinycss2.parse_stylesheet(sheet, True, True), "", layers):
            matcher.add_selector(selector, ((origin, layers.index(layer) if layer else math.inf), declarations))
    return matcher


def _look_of(element: Any, style: Style, handed: _Handed) -> tuple[Look, _Handed]:
    painted = style.get("background-color") or style.get("background") or element.get("bgcolor")
    ground = parse_color(painted) if painted and painted not in ("transparent", "none") else handed.ground
    if style.get("background-image", "none") != "none" or element.get("background") or _is_over_picture(element):
        ground = None
    look = _look(style, ground)
    is_raised = look.is_raised or (_is_shifted_up(style) and _follows_text(element))
    look = look._replace(is_raised=is_raised, unseen=look.unseen or handed.unseen)
    inherited = {name: style[name] for name in _INHERITED if name in style}
    binds_children = _look({name: style[name] for name in style.keys() - inherited.keys()}, ground).unseen
    return look, _Handed(ground, inherited, look.unseen if binds_children else handed.unseen)


def _is_over_picture(element: Any) -> bool:
    """A picture among its children may lie behind the others."""
    return any(child.tag in ("img", "picture", "svg", "video") for child in element)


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


def _rules(rules: list[Any], layer: str, layers: list[str]) -> Iterator[tuple[Any, str, list[Any]]]:
    """Each selector with its layer and its declarations. `layers` gets their names in order, the weakest first."""
    for rule in rules:
        if rule.type == "at-rule":
            yield from _rules_inside(rule, layer, layers)
        elif rule.type == "qualified-rule":
            try:
                selectors = cssselect2.compile_selector_list(rule.prelude)
            except cssselect2.SelectorError:
                continue  # as a browser does
            yield from ((s, layer, _declarations(rule.content)) for s in selectors if not s.pseudo_element)
            for nested in _nested_in(rule):
                yield from _rules(tinycss2.parse_stylesheet(nested, True, True), layer, layers)


def _rules_inside(rule: Any, layer: str, layers: list[str]) -> Iterator[tuple[Any, str, list[Any]]]:
    keyword, prelude = rule.lower_at_keyword, tinycss2.serialize(rule.prelude).strip()
    if keyword == "layer":
        names = [f"{layer}.{name.strip() or len(layers)}" for name in prelude.split(",")]
        layers += [name for name in names if name not in layers]
        layer = names[0]
    is_supported = keyword == "supports" and not prelude.startswith("not")
    is_wide_enough = keyword in ("media", "container") and holds_on_desktop(prelude)
    if rule.content and (keyword == "layer" or is_supported or is_wide_enough):
        yield from _rules(tinycss2.parse_rule_list(rule.content, True, True), layer, layers)


def _nested_in(rule: Any) -> Iterator[str]:
    """A query inside a rule, as in ".a { @media (…) { display: none } }", turned inside out."""
    for part in tinycss2.parse_blocks_contents(rule.content, True, True):
        if part.type == "at-rule" and part.content:
            selector, query, body = map(tinycss2.serialize, (rule.prelude, part.prelude, part.content))
            yield f"@{part.at_keyword} {query} {{ {selector} {{ {body} }} }}"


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
    if style.get("display") == "none" or (_is_placed(style) and "clip" in style):
        return Look(Topic.TEXT, has_place=False)
    if _is_out_of_sight(style) or _is_without_ink(style, ground):
        return Look(Topic.TEXT)
    is_struck = "line-through" in style.get("text-decoration", "") + style.get("text-decoration-line", "")
    return Look(Topic.STRUCK if is_struck else None, is_raised=style.get("vertical-align") == "super")


def _is_placed(style: Style) -> bool:
    return style.get("position") in ("absolute", "fixed")


def _is_out_of_sight(style: Style) -> bool:
    """Whether it is cut off by a box without size, or pushed off the page."""
    has_no_size = any(_ZERO.fullmatch(style.get(side, "")) for side in ("width", "height"))
    shifts = ("text-indent", "left", "top") if _is_placed(style) else ("text-indent",)
    return (has_no_size and style.get("overflow") == "hidden") or any(_FAR_OFF.match(style.get(s, "")) for s in shifts)


def _is_without_ink(style: Style, ground: Any) -> bool:
    colour = parse_color(style.get("color", ""))
    is_colourless = colour is not None and (colour == ground or getattr(colour, "alpha", 1) == 0)
    is_faded = any(_ZERO.fullmatch(style.get(name, "")) for name in ("opacity", "font-size"))
    return is_colourless or is_faded or style.get("visibility") in ("hidden", "collapse")
