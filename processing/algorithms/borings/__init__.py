"""Values at each boring, and sections through them."""
