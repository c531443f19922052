"""Bytes to lines of positioned text. Knows file formats and encodings, and nothing mechanical."""
