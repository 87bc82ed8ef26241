"""A module for each command, so that none pays for the imports of another.

Each has `run(options)`: one library call, its output, and the exit status.
"""
