"""Applying a foundation to the site as a named case, and the list of those cases."""
