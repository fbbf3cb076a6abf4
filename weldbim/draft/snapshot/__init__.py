"""A place in the model as a camera sees it: where the camera stands, and what is at each pixel."""
