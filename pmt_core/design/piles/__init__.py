"""Axially loaded piles."""
