"""The papers' exact quantities, and their claims."""
