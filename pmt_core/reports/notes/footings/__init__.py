"""The notes of footings and rafts."""
