"""What puts a design on the ground model in doubt."""
