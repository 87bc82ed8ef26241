"""Reading LaTeX: tokens, then clauses, then a tree by the grammar, then what the tree means.

The whole text is read, or it is refused at a named place. Nothing in it is ever run.
"""

from asymptotics.text.latex_reader.reading import read_clauses

__all__ = ["read_clauses"]
