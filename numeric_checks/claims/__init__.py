"""What each paper states, set against a derivation and an exact quantity."""
