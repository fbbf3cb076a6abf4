"""Writers: a designed job and its sheets in, files out."""
