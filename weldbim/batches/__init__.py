"""Many inputs in one run."""

from weldbim.batches.running import BatchResult, batch

__all__ = ["BatchResult", "batch"]
