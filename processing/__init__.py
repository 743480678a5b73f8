"""The Processing provider, and how its layers look."""
