"""The settlement that a foundation takes from the loads round it."""
