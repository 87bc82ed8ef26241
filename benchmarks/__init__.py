"""Each method against its baseline, in one run: `make bench`."""
