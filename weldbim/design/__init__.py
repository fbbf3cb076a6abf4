"""Weld mechanics, the design codes, and sizing. No input or output happens here."""
