"""Where parts touch, and which of those places are welded."""
