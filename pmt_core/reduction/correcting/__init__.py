"""From the readings as they were taken to a corrected curve."""
