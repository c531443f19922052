"""Formats that catproof knows and does not read. Each is refused by its name, with what to save it as."""

import re

from catproof.model.errors import UnreadableError

_AS_DOCUMENT = "save it as DOCX or PDF"
_AS_WORKBOOK = "save it as XLSX or CSV"
_AS_PDF = "export it as PDF"
_AS_PICTURE = "save it as PNG, JPEG, TIFF or PDF"
_AS_HTML = "open it and save its page as HTML, or its attachment as a file"
_UNPACK = "unpack it, or pack its files as ZIP"
_AS_OCR = "export it as ALTO or hOCR"
_AS_MARKDOWN = "have its converter write Markdown or HTML"

_BY_BEGINNING = (
    (rb"\{\\rtf", "an RTF document", _AS_DOCUMENT),
    (rb"\xffWPC", "a WordPerfect document", _AS_DOCUMENT),
    (rb"%!PS|\xc5\xd0\xd3\xc6", "a PostScript file", _AS_PDF),
    (rb"AT&TFORM", "a DjVu document", _AS_PDF),
    (rb"\x06\x06\xed\xf5\xd8\x1d", "an InDesign document", _AS_PDF),
    (rb"AC10\d\d\x00", "a DWG drawing", _AS_PDF),
    (rb"\s*0\r?\nSECTION\r?\n", "a DXF drawing", _AS_PDF),
    (rb"ISO-10303-21;", "a STEP model", "use the maker's data sheet as PDF"),
    (rb"GIF8[79]a", "a GIF picture", _AS_PICTURE),
    (rb"BM....\x00\x00\x00\x00", "a BMP picture", _AS_PICTURE),
    (rb"RIFF....WEBP", "a WebP picture", _AS_PICTURE),
    (rb"....ftyp(?:hei[cx]|mif1)", "a HEIC picture", _AS_PICTURE),
    (rb"....ftypavi[fs]", "an AVIF picture", _AS_PICTURE),
    (rb"\x00\x00\x00\x0cjP  |\xff\x4f\xff\x51", "a JPEG 2000 picture", _AS_PICTURE),
    (rb"7z\xbc\xaf", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"\x1f\x8b", "a gzip archive", _UNPACK),
    (rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd", "a bzip2, xz or Zstandard archive", _UNPACK),
    (rb".{257}ustar", "a tar archive", _UNPACK),
    (rb"PAR1\x15", "a Parquet file", _AS_WORKBOOK),
    (rb"SQLite format 3", "an SQLite database", _AS_WORKBOOK),
    (rb"....Standard (?:Jet|ACE) DB", "an Access database", _AS_WORKBOOK),
    (rb"ID;P\w*(?:;\w+)*\r?\n[A-Z];", "a SYLK sheet", _AS_WORKBOOK),
    (rb"(?:[\w-]+:[^\n]*\n(?:[ \t][^\n]*\n)*)*?(?i:MIME-Version:)", "an MHTML web archive or an e-mail", _AS_HTML),
    (rb"bplist00.*WebMainResource", "a Safari web archive", _AS_HTML),
)
_BY_STREAM = {
    "WordDocument": ("an old Word document (DOC)", _AS_DOCUMENT),
    "PowerPoint Document": ("an old PowerPoint presentation (PPT)", _AS_PDF),
    "__substg1.0_": ("an Outlook message (MSG)", _AS_HTML),
    "VisioDocument": ("a Visio drawing", _AS_PDF),
}
_BY_MARK_IN_PACKAGE = {
    "opendocument.text": ("an OpenDocument text (ODT)", _AS_DOCUMENT),
    "opendocument.presentation": ("an OpenDocument presentation (ODP)", _AS_PDF),
    "opendocument.graphics": ("an OpenDocument drawing (ODG)", _AS_PDF),
    "epub": ("an EPUB book", _AS_PDF),
    "indesign-idml": ("an InDesign document (IDML)", _AS_PDF),
    "sheet.binary": ("a binary workbook (XLSB)", _AS_WORKBOOK),
    "presentationml": ("a PowerPoint presentation (PPTX)", _AS_PDF),
    "xps-fixeddocument": ("an XPS document", _AS_PDF),
    "Index/Document.iwa": ("a document of Apple's Numbers, Pages or Keynote", "export it as XLSX, DOCX or PDF"),
}
_BY_MARK_IN_TEXT = {
    r"<svg\b": ("an SVG drawing", _AS_PDF),
    r"<(?:\w+:)?PcGts\b": ("OCR output in PAGE XML", _AS_OCR),
    r"abbyy\.com/FineReader_xml": ("OCR output in FineReader XML", _AS_OCR),
    r"<w:wordDocument\b|<pkg:package\b": ("a Word document in one XML file", _AS_DOCUMENT),
    r"<office:document\b": ("a flat OpenDocument file", "save it as ODS, DOCX or PDF"),
    r"<BMECAT\b": ("a BMEcat catalog in XML", _AS_WORKBOOK),
    r"<pdf2xml\b": ("the XML of pdftohtml", "give the PDF itself"),
    r'"pdf_info"': ("MinerU's middle JSON", "give its content list, the file named …_content_list.json"),
    r'"BlockType"': ("the JSON of Amazon Textract", "export its tables as CSV"),
    r'"analyzeResult"': ("the JSON of Azure Document Intelligence", _AS_MARKDOWN),
    r'"block_type"': ("Marker's JSON", _AS_MARKDOWN),
    r'"source": ?"olmocr"': ("olmOCR's JSON lines", _AS_MARKDOWN),
    r"^\s*<": ("XML of a kind that catproof does not know", "save its tables as XLSX, CSV or HTML"),
    r"": ("JSON that is neither Docling's nor MinerU's content list", "save its tables as XLSX, CSV or Markdown"),
}
_HEAD = 4000  # bytes or characters that are looked at


def _refusal(what: str, advice: str) -> UnreadableError:
    return UnreadableError(f"{what}, which is not read: {advice}")


def refuse_by_beginning(head: bytes) -> None:
    for pattern, what, advice in _BY_BEGINNING:
        if re.match(pattern, head[:_HEAD], re.S):
            raise _refusal(what, advice)


def refuse_old_office_file(data: bytes) -> None:
    """A workbook may have such a document embedded, so this is for a file that is no workbook."""
    for stream, (what, advice) in _BY_STREAM.items():
        if stream.encode("utf-16-le") in data:
            raise _refusal(what, advice)


def refusal_of_package(marks: str) -> UnreadableError:
    """`marks` are its declared types and the names of its parts."""
    known = (found for mark, found in _BY_MARK_IN_PACKAGE.items() if mark in marks)
    return _refusal(
        *next(known, ("an Office file that is no XLSX, XLS, ODS or DOCX", "save it as one of these, or PDF"))
    )


def refusal_of_data(text: str) -> UnreadableError:
    """For XML or JSON."""
    return _refusal(*next(found for mark, found in _BY_MARK_IN_TEXT.items() if re.search(mark, text[: 50 * _HEAD])))
