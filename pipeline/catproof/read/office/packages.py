"""The ZIP packages of Word and Excel, brought into the one form that their libraries read."""

import io
import re
import zipfile

from catproof.model.errors import UnreadableError
from catproof.read import limits

_CELL_END, _LINE_END = re.compile(rb"</(?:\w+:)?t?c>"), re.compile(rb"</(?:\w+:)?(?:p|row)>|<w:p/>")
_PAGE = re.compile(rb'<w:br w:type="page"|<(?:\w+:)?sheet ')
_CHUNK = 1 << 22  # bytes
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_RENAMED_IN_STRICT = {b"extendedProperties": b"extended-properties", b"customProperties": b"custom-properties"}
_OTHER_WORD_TYPE = re.compile(
    rb"application/vnd\.(?:ms-word\.\w+\.macroEnabled\w*|openxmlformats-officedocument\.wordprocessingml\.template)\.main"
)
_WORD_TYPE = b"application/vnd.openxmlformats-officedocument.wordprocessingml.document.main"


def in_usual_form(data: bytes) -> bytes:
    """Strict OOXML has other namespaces. A template, or a document with macros, has another content type."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        _require_within_limits(package)
        heads = b"".join(
            package.read(name) for name in ("_rels/.rels", "[Content_Types].xml") if name in package.NameToInfo
        )
        if not (_STRICT.search(heads) or _OTHER_WORD_TYPE.search(heads)):
            return data
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as usual:
            for name in package.namelist():
                part = package.read(name)
                usual.writestr(name, _converted(part) if name.endswith((".xml", ".rels")) else part)
    return copy.getvalue()


def _require_within_limits(package: zipfile.ZipFile) -> None:
    """The tags are counted as they are unpacked, before a library builds an object for each."""
    counted = {"cells": (_CELL_END, limits.CELLS), "lines": (_LINE_END, limits.LINES), "pages": (_PAGE, limits.PAGES)}
    counts = dict.fromkeys(counted, 0)
    for name in (name for name in package.namelist() if name.endswith(".xml")):
        with package.open(name) as part:
            while chunk := part.read(_CHUNK):
                for what, (tag, limit) in counted.items():
                    counts[what] += len(tag.findall(chunk))
                    if counts[what] > limit:
                        raise UnreadableError(f"too large: more than {limit:,} {what}, which is the limit")


def _converted(xml: bytes) -> bytes:
    xml = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", _OTHER_WORD_TYPE.sub(_WORD_TYPE, xml))
    for strict, usual in _RENAMED_IN_STRICT.items():
        xml = xml.replace(b"/" + strict + b'"', b"/" + usual + b'"')
    return re.sub(rb' (?:w:)?conformance="strict"', b"", xml)
