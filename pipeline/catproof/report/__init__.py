"""Findings to the files a steward reads."""
