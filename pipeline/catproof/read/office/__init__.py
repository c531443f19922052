"""Workbooks and Word documents to lines of cells."""
