"""Foundations designed on one ground profile."""
