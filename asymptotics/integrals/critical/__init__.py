"""Integrals whose size is set by a few critical points: ends, peaks, saddles, singularities."""
