"""The Family page: the editors of components, products, rules, listed modules and settings."""
