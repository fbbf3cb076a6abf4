"""Shop drawings as plain shapes and text on paper, in mm. Nothing here knows a file format."""
