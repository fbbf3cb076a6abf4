"""The add-on's one error."""


class Refusal(Exception):
    """Something could not be done. The message says why and what to do, in weldbim's words where it has them."""
