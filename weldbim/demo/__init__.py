"""The sample building of `weldbim demo`, and the small IFC writer that it shares with the tests."""
