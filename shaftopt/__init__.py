"""Finds the lightest shaft that can be bought."""
