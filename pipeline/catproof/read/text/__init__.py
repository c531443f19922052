"""Plain text, Markdown and CSV to lines."""
