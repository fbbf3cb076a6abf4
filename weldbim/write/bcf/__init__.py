"""`review.bcf`: the failures and the review entries as BCF 2.1 topics, which other BIM programs show on their model."""
