"""Inline HTML, LaTeX and Markdown to the text a reader would see."""

import html
import re

SUPERSCRIPT = str.maketrans("0123456789-)", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁾")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_WIDE_SPACES = dict.fromkeys([*range(0x2000, 0x2007), 0x3000], ord(" "))
_NARROW = _FULL_WIDTH | _WIDE_SPACES | str.maketrans("【】〔〕・", "[][]·")
_WIDE = re.compile(f"[{''.join(map(chr, _NARROW))}]")
_COMMANDS = {
    "times": "×", "cdot": "·", "geq": "≥", "ge": "≥", "leq": "≤", "le": "≤", "mu": "µ", "sigma": "σ", "circ": "°",
    "varnothing": "Ø", "emptyset": "Ø", "phi": "Ø", "max": "max", "min": "min", "circledR": "®", "quad": " ",
    "Phi": "Ø", "varphi": "Ø", "oslash": "Ø", "O": "Ø", "pm": "±", "div": "÷", "sim": "–", "ldots": "…", "dots": "…",
    "textregistered": "®", "texttimes": "×", "textendash": "–", "ast": "*",
}  # fmt: skip
_TAG = re.compile(r"</?(?:b|i|u|em|strong|span|p|div|font|small|center|sub|sup|a|img|math)\b[^<>]{0,300}>", re.I)
_FOOTNOTE = re.compile(r"\[\^([0-9]{1,2})\]|\^([0-9]{1,2}\)?)\^")
_FORMULA = re.compile(r"\$\$?([^$]{1,1000})\$\$?|\\\((.{1,1000}?)\\\)")
INVISIBLE_LATEX = re.compile(
    r"\\(?:[hv]?phantom|[hv]space\*?|(?:text|cell|row)?color|colorbox|label|noalign|cline|cmidrule|real|raisebox|rotatebox)"
    r"(?:\[[^\[\]]*\]|\(\w*\))*\{[^{}]*\}|\\(?:rule|fontsize)(?:\[[^\[\]]*\])?(?:\{[^{}]*\}){2}"
    r"|\\(?:addlinespace|(?:top|mid|bottom)rule)(?:\[[^\[\]]*\])?|\\(?:hline|end(?:first)?head|end(?:last)?foot)\b"
)
"""The commands that print nothing, with their arguments."""
_LINK = re.compile(
    r"!\[[^\[\]]*\]\([^()]*\)|\[([^\[\]]*)\](?:\([^()\s]*[/#][^()]*\)|\(\S+\.[a-z]{3,4}\)|\{[.#][^{}]*\})"
)
_MARKED = re.compile(r"[<&$*_\\^~]|\][({]")


def narrowed(text: str) -> str:
    """With the full-width digits, letters and brackets of Chinese and Japanese as plain ones, letter for letter."""
    return text.translate(_NARROW) if not text.isascii() and _WIDE.search(text) else text


def plain(text: str) -> str:
    """Subscripts join their symbol. Raised digits stay raised, so a footnote never becomes part of a number."""
    text = narrowed(text)
    if not _MARKED.search(text):
        return text
    text = re.sub(r"<br\s*/?>", "\n", _LINK.sub(lambda link: link[1] or "", text), flags=re.I)
    text = re.sub(r" ?<sup>([^<]{0,20})</sup>", lambda m: m[1].translate(SUPERSCRIPT), text, flags=re.I)
    text = _FOOTNOTE.sub(lambda m: (m[1] or m[2]).translate(SUPERSCRIPT), text)
    text = _TAG.sub("", re.sub(r" ?<sub>", "", text, flags=re.I))
    text = _FORMULA.sub(lambda found: _formula(found[1] or found[2]), text)
    text = re.sub(r"(?<=\w)~(\w{1,5})~", r"\1", text)  # pandoc's subscript
    text = re.sub(r"(\*\*|__)(?=[^\s*_])([^*_]{1,300})\1", r"\2", text)
    text = re.sub(r"(?<![A-Za-z0-9])([A-Za-zσ])_\{?(\w{1,4})\b\}?", r"\1\2", text)
    return html.unescape(re.sub(r"\\([*|_\[\]])", r"\1", text)).encode("utf-8", "replace").decode()


def latex_to_text(text: str) -> str:
    """For running LaTeX, with or without formulas in it."""
    text = _FORMULA.sub(lambda found: _formula(found[1] or found[2]), narrowed(text))
    return _without_commands(text).strip()


def _formula(formula: str) -> str:
    """Spaces mean nothing in a formula, and converters write "1 2 0" for 120."""
    return _without_commands(re.sub(r"(?<=[\d.,_^{}]) +(?=[\d.,_^{}])| +(?=[_^{}])|(?<=[{]) +", "", formula))


def _without_commands(text: str) -> str:
    """What an unknown command encloses is kept, but never joined to a figure before it."""
    text = re.sub(r"\\[dt]?frac ?\{(\w+)\} ?\{(\w+)\}", r" \1/\2", INVISIBLE_LATEX.sub("", text))
    text = re.sub(r"\\(?:textsuperscript|tnote)\b|\\footnotemark\[(\d+)\]", lambda mark: f"^{mark[1] or ''}", text)
    text = re.sub(r"(?<=[0-9])\\(?!math|text)([A-Za-z]+)(?=\{)", lambda name: _COMMANDS.get(name[1], " "), text)
    text = re.sub(r"\\([A-Za-z]+)", lambda command: _COMMANDS.get(command[1], ""), text)
    text = re.sub(r"\^\{*(-?\d+\)?)\}?", lambda raised: raised[1].translate(SUPERSCRIPT), text)
    text = re.sub(r"(?<!\\)[{}_^]|\\!", "", re.sub(r"\\[,;: ]|~", " ", text))
    return re.sub(r"\\([%&#_{}$])", r"\1", text)
