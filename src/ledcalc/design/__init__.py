"""Designs: their keys, their calculators and their rules."""
