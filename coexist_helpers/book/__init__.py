"""Turns the notebooks into a website, editions and slides."""
