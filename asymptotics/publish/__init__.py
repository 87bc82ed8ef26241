"""Evidence for readers: plots, the LaTeX document and the HTML report."""
