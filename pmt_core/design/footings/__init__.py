"""Shallow footings and rafts."""
