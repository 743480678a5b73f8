"""Footings and rafts."""
