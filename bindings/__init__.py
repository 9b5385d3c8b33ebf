"""Derives from include/meshfront.h what must never drift from it. See docs/source.md."""
