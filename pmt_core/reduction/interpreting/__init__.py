"""The moduli and the pressures that are read from a corrected curve."""
