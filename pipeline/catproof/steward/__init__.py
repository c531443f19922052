"""A steward's actions: what they write into the hints and decisions, and the live review that tries them first."""
