"""Embedded walls."""
