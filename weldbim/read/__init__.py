"""Readers: files in, model values out."""
