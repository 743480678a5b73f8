"""Surfaces through points."""
