"""The SIR model with a contact rate that oscillates fast (Bacaër 2020, section 3)."""
