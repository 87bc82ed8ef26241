"""Writing LaTeX as an author would: expressions, whole formulas, and claims."""
