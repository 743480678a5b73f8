"""Joining what an import found to a site."""
