"""Each model's exact quantities, computed from its definition alone."""
