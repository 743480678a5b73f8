"""Embedded retaining walls."""
