"""Laterally loaded piles."""
