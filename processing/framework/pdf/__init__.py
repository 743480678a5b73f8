"""Painting a report's pages into a PDF."""
