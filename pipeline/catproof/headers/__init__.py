"""Header text to labels: concepts, a symbol and a unit. The vocabularies live here."""
