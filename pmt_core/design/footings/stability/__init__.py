"""The checks that a load which is off centre or inclined adds to that of bearing capacity."""
