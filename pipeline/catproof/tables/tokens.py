"""Text to tokens: numbers, threads such as "M 8 x 25", codes, words, dashes for "none", and junk."""

import re

from catproof.model.grid import CODE, DASH, JUNK, NUMBER, THREAD, WORD, Token

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_MARKS = rf"(?:\*+|[†‡•]|[⁽(]?[{_RAISED}]+[⁾)]?|\([1-9]\))"
_END = r"(?=[\s|]|$)"
_FIGURES = r"\.?[0-9]+(?:[.,'’][0-9]+|[\u00a0\u202f\u2009][0-9]{3}(?![0-9]))*"
_TIMES = r"[xX×]"
_SCAN = re.compile(
    rf"""(?P<plain>[0-9]+(?:[.,][0-9]+)*)(?=\t|$|[ ](?![0-9]+/))
    | (?P<before>\*+\s?)?(?:
      [\[(]?(?P<thread>[Mm][ \u00a0]{{0,3}}[0-9]{{1,3}}(?:[.,][0-9]{{1,2}})?
          (?:[ \u00a0]{{0,3}}{_TIMES}[ \u00a0]{{0,3}}[0-9][0-9O]*(?:[.,][0-9]+)?)?)[\])]?
    | (?P<nut>K\s?M\s?[0-9]{{1,2}})
    | (?P<fraction>(?:[0-9]{{1,2}}[ -])?[0-9]{{1,2}}/(?:2|4|8|16|32|64))"?
    | [Øø⌀]?(?P<number>{_FIGURES}(?:[Ee][+-][0-9]{{2}})?)(?:mm|Nm|kN|kg|")?
    )(?P<after>{_MARKS})?(?:{_END}|(?={_TIMES}(?:\s|[0-9]+(?![0-9]*[A-Wa-wyz])|M\s?[0-9])))
    | (?P<times>{_TIMES}(?=\s|[0-9]|M\s?[0-9]|$))
    | (?P<mark>{_MARKS}|[1-9]\)(?=\s|$)){_END}
    | (?P<dash>[-–—−‐‑‒―=_./]{{1,4}}|[nN]\.?/?[aA]\.?){_END}
    | (?P<other>[^\s|]+?(?={_TIMES}M?[0-9]+{_END})(?<![A-Za-z]{{2}})(?<![-/][0-9]{{2}})(?<![-/][0-9]{{3}})|[^\s|]+)""",
    re.X,
)
_PLAIN = re.compile(r"[0-9]+(?:[.,][0-9]+)*")
_CODE = re.compile(r"[^\W\d_][\w./=,®-]*[0-9][\w./-]*\*?")
_WORD = re.compile(r"\W{0,2}[^\W\d_](?:[^\W\d_]|[-./®°'²])*\W{0,2}")


def scan(text: str, at: int = 0, offset: int = 0) -> list[Token]:
    """The tokens of a line or a cell. An "x" between two values is not a token: it marks the second as paired."""
    if _PLAIN.fullmatch(text):
        return [Token(text, NUMBER, at, offset)]
    if "\u00a0" in text and " " not in text and text.count("\u00a0") > 3:
        text = text.replace("\u00a0", " ")  # they stand between the values, not inside them
    tokens: list[Token] = []
    paired = False
    for found in _SCAN.finditer(text):
        if word := found["plain"]:
            tokens.append(Token(word, NUMBER, at, offset + found.start(), None, 0.0, "", paired))
            paired = False
        elif found["times"]:
            paired = True
        elif found["mark"]:
            if tokens:
                tokens[-1] = tokens[-1]._replace(note=tokens[-1].note + found["mark"])
        else:
            group = next(name for name in ("number", "other", "thread", "dash", "nut", "fraction") if found[name])
            word, note = found[group], ((found["before"] or "") + (found["after"] or "")).strip()
            tokens.append(Token(word, _kind(group, word), at, offset + found.start(group), None, 0.0, note, paired))
            paired = False
    return tokens


def _kind(group: str, text: str) -> str:
    if group != "other":
        return {"thread": THREAD, "nut": CODE, "dash": DASH}.get(group, NUMBER)
    return WORD if _WORD.fullmatch(text) else CODE if _CODE.fullmatch(text) else JUNK


def has_digit(text: str) -> bool:
    return any(char.isdigit() for char in text)
