"""Seeded generators of systems with interpretations."""
