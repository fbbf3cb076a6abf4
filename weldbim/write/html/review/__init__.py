"""`review.html`: the steel and its welds in 3D, beside a list of the joints and of what is left to a person."""
