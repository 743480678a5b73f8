"""Calculation notes, in HTML."""
