"""Readings to modulus, pressures and quality."""
