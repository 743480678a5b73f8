"""The solver for a beam on nonlinear springs. It knows no rule of soil mechanics."""
