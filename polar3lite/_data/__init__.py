"""All input that `_core` does not read: rows of any kind, flat arrays, stacks and storage."""
