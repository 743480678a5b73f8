"""Laterally loaded piles, and embedded walls."""
