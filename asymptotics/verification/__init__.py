"""Claims, and the verifier that judges them. It knows nothing of any model."""
