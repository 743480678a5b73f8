"""A module for each rule that gives a pile its springs. `options.py` lists them."""
