"""Reading what users type, and writing formulas as text and LaTeX."""
