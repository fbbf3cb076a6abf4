"""DXF sketches, and the frames of an office's drawings."""
