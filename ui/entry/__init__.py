"""Entry by hand."""
