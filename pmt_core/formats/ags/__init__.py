"""AGS 4 and AGS 3 files."""
