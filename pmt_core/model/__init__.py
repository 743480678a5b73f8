"""What a site holds: borings, tests, results, soils and flags."""
