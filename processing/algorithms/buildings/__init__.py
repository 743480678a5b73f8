"""The settlement of buildings and of their supports."""
