"""The calls into PDFium that are made per character or per path.

They take and give plain addresses. The typed pointers of pypdfium2 cost more than the calls themselves.
"""

import ctypes
from collections.abc import Callable
from typing import Any

import pypdfium2.raw as raw

_ADDRESS, _INT = ctypes.c_void_p, ctypes.c_int


def address_of(pointer: Any) -> int:
    return ctypes.cast(pointer, _ADDRESS).value or 0


def rows_in(array: Any) -> range:
    """The address of each row of an array, for PDFium to write to. The array must outlive the calls."""
    step = array.strides[0] or 1
    return range(array.ctypes.data, array.ctypes.data + len(array) * step, step)


def _plain(function: Any, result: Any, *arguments: Any) -> Callable[..., int]:
    return ctypes.PYFUNCTYPE(result, *arguments)(address_of(function))


page_object = _plain(raw.FPDFPage_GetObject, _ADDRESS, _ADDRESS, _INT)
form_size = _plain(raw.FPDFFormObj_CountObjects, _INT, _ADDRESS)
form_object = _plain(raw.FPDFFormObj_GetObject, _ADDRESS, _ADDRESS, ctypes.c_ulong)
object_type = _plain(raw.FPDFPageObj_GetType, _INT, _ADDRESS)
object_matrix = _plain(raw.FPDFPageObj_GetMatrix, _INT, _ADDRESS, _ADDRESS)
set_active = _plain(raw.FPDFPageObj_SetIsActive, _INT, _ADDRESS, _INT)
path_size = _plain(raw.FPDFPath_CountSegments, _INT, _ADDRESS)
path_segment = _plain(raw.FPDFPath_GetPathSegment, _ADDRESS, _ADDRESS, _INT)
segment_type = _plain(raw.FPDFPathSegment_GetType, _INT, _ADDRESS)
segment_point = _plain(raw.FPDFPathSegment_GetPoint, _INT, _ADDRESS, _ADDRESS, _ADDRESS)
character_object = _plain(raw.FPDFText_GetTextObject, _ADDRESS, _ADDRESS, _INT)
loose_box = _plain(raw.FPDFText_GetLooseCharBox, _INT, _ADDRESS, _INT, _ADDRESS)
ink_box = _plain(raw.FPDFText_GetCharBox, _INT, _ADDRESS, _INT, _ADDRESS, _ADDRESS, _ADDRESS, _ADDRESS)
character_code = _plain(raw.FPDFText_GetUnicode, ctypes.c_uint, _ADDRESS, _INT)
character_angle = _plain(raw.FPDFText_GetCharAngle, ctypes.c_float, _ADDRESS, _INT)
lacks_map = _plain(raw.FPDFText_HasUnicodeMapError, _INT, _ADDRESS, _INT)
