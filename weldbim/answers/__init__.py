"""Questions that change a joint's geometry: how long, how deep, how many runs, which slots.

Each answer is found by trying geometries from `joints` against the general check of `design`.
"""
