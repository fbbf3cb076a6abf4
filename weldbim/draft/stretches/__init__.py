"""A long or crowded assembly, drawn as stretches between match lines, with a key to them."""
