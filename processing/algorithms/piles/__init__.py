"""Piles under axial load."""
