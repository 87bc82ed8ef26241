"""Special functions where Taylor's formula fails: at infinity, at poles and at branch points."""
