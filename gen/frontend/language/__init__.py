"""Reads a formula: text -> tokens -> syntax -> the tree of gen/frontend/tree.py."""
