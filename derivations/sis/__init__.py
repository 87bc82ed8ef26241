"""The stochastic SIS model in a periodic environment (Bacaër 2015)."""
