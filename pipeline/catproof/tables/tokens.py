"""Text to tokens: numbers, threads such as "M 8 x 25", codes, words, dashes for "none", and junk."""

import re

from catproof.model.grid import Kind, Token
from catproof.tables import threads

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_MARKS = rf"(?:\*+|[†‡•]|[⁽(]?[{_RAISED}]+[⁾)]?|\([1-9]\))"
_END = r"(?=[\s|]|$)"
_FIGURES = r"\.?[0-9]+(?:[.,'’][0-9]+|\.[ ][0-9]+(?![.,/][0-9])|[\u00a0\u202f\u2009][0-9]{3}(?![0-9]))*"
_TIMES = r"[xX×хХ]"
_JOINT = r"(?:(?<=[0-9])(?:[-*/](?=M[0-9])|\*(?=[0-9]{2})))"  # "6-M8" and "45*75" mean what an x means
_FRACTION = r"(?:[0-9]{1,2}[ -])?[0-9]{1,2}[/⁄](?:2|4|8|16|32|64)|(?:[0-9]{1,2}[ ]?)?[¼½¾⅛⅜⅝⅞]"
INCHES = ("in", '"', "″", "”")
CURRENCIES = ("€", "EUR", "CHF", "Kč", "£", "$")
_CURRENCY = "|".join(map(re.escape, CURRENCIES))
DITTO = re.compile(r"-?[\"〃″”“„»]-?|''|,,|dto\.?|do\.|ditto|idem|同上")
_UNIT = (
    r"(?:[ \u00a0](?![\"″”])|(?<=/[0-9])[ ]|(?<=/[0-9]{2})[ ])?"  # after a space, " is a ditto mark
    rf"(?P<unit>mm|(?:k|da)?N[.·•-]?c?m|kgf[.·•-]?c?m|N/mm[2²]|MPa|[pk]si|bar|(?:k|da)?N|kgf|[kK]g|g|{'|'.join(INCHES)}"
    rf"|(?:ft|in)[-.·• ]?lb[sf]?|lb[sf]?[-.·•](?:ft|in)|lb[sf]?|{_CURRENCY})"
)
_SCAN = re.compile(
    rf"""(?P<plain>[0-9]+(?:[.,][0-9]+)*)
      (?=\t|$|[ ][ ]|[ ](?=[0-9M€£$])(?![0-9]+/|MP|[€£$](?![ ]?[0-9]+[.,][0-9]{{2}}[ ]*$)))\s*
    | (?P<space>\s+)
    | \((?P<count>[3-9]|[1-9][0-9])\)(?=[ ]?M[0-9])
    | (?P<before>(?<![0-9])\*+\s?)?(?:
      [\[(]?(?P<thread>(?:{threads.INCH.replace(" ", "[ ]").replace("[[ ]-]", "[ -]").replace("#", "[#]")})
          (?:[ ]?{_TIMES}[ ]?(?:{_FRACTION}|[0-9.]+)["”″]?)?
        | {threads.METRIC}
          (?:[ \u00a0]{{0,3}}{_TIMES}[ \u00a0]{{0,3}}[0-9][0-9O]*(?:[.,][0-9]+)?)?)[\])]?
    | (?P<nut>K\s?M\s?[0-9]{{1,2}})
    | (?:[Øø⌀]|(?P<currency>[€£$])[ ]?(?=[0-9]+[.,][0-9]{{2}}{_END}))?
      (?P<number>{_FRACTION}|{_FIGURES}(?:[Ee][+-][0-9]{{2}})?)(?:{_UNIT})?
    )(?P<after>{_MARKS})?(?:{_END}|(?={_JOINT})|(?={_TIMES}(?:\s|[0-9]+(?![0-9]*[A-Wa-wyz])|[MМ]\s?[0-9])))
    | (?P<times>(?!(?<!\S)X[0-9](?![0-9.,])){_TIMES}(?=\s|[0-9]|M\s?[0-9]|$)|{_JOINT}|off(?=[ ]M[0-9]))
    | (?P<mark>{_MARKS}|[1-9]\)(?=\s|$)){_END}
    | (?P<dash>[-–—−‐‑‒―=_./]{{1,4}}|[nN]\.?/?[aA]\.?|{DITTO.pattern}){_END}
    | (?P<other>(?![A-Z]{{2,}}[0-9])[^\s|]+?(?={_TIMES}M?[0-9]+{_END})
        (?<![A-Za-z]{{2}})(?<![-/][0-9]{{2}})(?<![-/][0-9]{{3}})|[^\s|]+)""",
    re.X,
)
TELEPHONE = re.compile(r"(?i:\b(?:t[eé]l[eéf-p]*|phone|fax))\b[ .:]{1,4}[+(0](?:[ ./-]{0,3}[0-9()]){8,16}")
_DIALLED = re.compile(r"[+(0](?<=[ .:].)(?:[ ./-]{0,3}[0-9()]){8}")  # far quicker to look for
_PLAIN = re.compile(r"[0-9]+(?:[.,][0-9]+)*")
RANGE_SIGN = r"(?:--|[-–—−‐‑÷~…/]|\.{2,3})"
_SPACED_RANGE = re.compile(rf"[0-9]{{1,3}}(?: [0-9]{{3}})*{RANGE_SIGN}[0-9]{{1,3}}(?: [0-9]{{3}})+")  # "950–1 660"
_CODE = re.compile(r"[^\W\d_][\w./=,®-]*[0-9][\w./-]*[*†‡]*|[0-9]{5,}[A-Z]{1,4}")
_WORD = re.compile(r"\W{0,2}[^\W\d_](?:[^\W\d_]|[-./®°'²])*\W{0,2}")


def without_telephones(text: str) -> tuple[str, int]:
    """With spaces in their place, and how many there were."""
    return TELEPHONE.subn(lambda number: " " * len(number[0]), text) if _DIALLED.search(text) else (text, 0)


def scan(text: str, at: int = 0, offset: int = 0) -> list[Token]:
    """The tokens of a line or a cell. A line with a telephone number and few other figures is an address, with none."""
    if _PLAIN.fullmatch(text):
        return [Token(text, Kind.NUMBER, at, offset)]
    if _SPACED_RANGE.fullmatch(text):
        return [Token(text, Kind.JUNK, at, offset)]
    if "\u00a0" in text and " " not in text and text.count("\u00a0") > 3:
        text = text.replace("\u00a0", " ")  # they stand between the values, not inside them
    text, telephones = without_telephones(text)
    tokens = _tokens_in(text, at, offset)
    is_address = telephones and sum(token.kind == Kind.NUMBER for token in tokens) < 5
    return [] if is_address else tokens


def _tokens_in(text: str, at: int, offset: int) -> list[Token]:
    """An "x" between two values is no token, but marks the second as paired. A footnote mark joins the one before."""
    tokens: list[Token] = []
    paired = False
    for found in _SCAN.finditer(text):
        group = found.lastgroup
        if group in ("plain", "count"):
            tokens.append(Token(found[group], Kind.NUMBER, at, offset + found.start(group), paired=paired))
            paired = False
        elif group == "times":
            paired = True
        elif group == "mark" and tokens:
            tokens[-1] = tokens[-1].replaced(note=tokens[-1].note + found["mark"])
        elif group not in ("space", "mark"):
            tokens.append(_token(found, at, offset, paired))
            paired = False
    return tokens


def _token(found: re.Match[str], at: int, offset: int, paired: bool) -> Token:
    group = next(name for name in ("number", "other", "thread", "dash", "nut") if found[name])
    note = ((found["before"] or "") + (found["after"] or "")).strip()
    unit = found["unit"] or found["currency"] or ""
    start = offset + found.start(group)
    return Token(found[group], _kind(group, found[group]), at, start, note=note, paired=paired, unit=unit)


def _kind(group: str, text: str) -> Kind:
    if group != "other":
        return {"thread": Kind.THREAD, "nut": Kind.CODE, "dash": Kind.DASH}.get(group, Kind.NUMBER)
    return Kind.WORD if _WORD.fullmatch(text) else Kind.CODE if _CODE.fullmatch(text) else Kind.JUNK


def has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))
