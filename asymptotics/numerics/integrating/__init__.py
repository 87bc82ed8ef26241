"""The values of integrals. `integration` chooses among the methods of the other modules."""
