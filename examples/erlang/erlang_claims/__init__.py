"""Erlang's loss formula with many servers."""
