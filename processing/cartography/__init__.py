"""How layers, projects and printed maps look."""
