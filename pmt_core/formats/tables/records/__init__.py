"""From a table's columns to borings, strata, tests and calibrations."""
