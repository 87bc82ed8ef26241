"""Running tasks on an executor's workers, with the same timeout and isolation as at home."""
