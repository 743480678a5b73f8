"""Parameters that several algorithms take."""
