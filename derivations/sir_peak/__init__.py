"""The time of the SIR model's peak (Bacaër 2020; Bacaër, Hamelin and Inaba 2021, section 2)."""
