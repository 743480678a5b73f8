"""Figures as widgets, and the windows that show them."""
