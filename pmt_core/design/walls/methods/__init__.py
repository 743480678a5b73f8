"""A module for each rule that gives a wall its springs or its passive limit. `options.py` lists them."""
