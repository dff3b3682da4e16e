"""Starts the padic-kernel binary that pip installed beside this package."""
