"""Positions and shapes in plan, in true metres."""
