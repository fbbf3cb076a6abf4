"""Frozen values that every stage shares. Lengths are mm, forces N and stresses MPa."""
