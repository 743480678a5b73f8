"""Verdicts on structures, which join the design of a footing to the variation of the site."""
