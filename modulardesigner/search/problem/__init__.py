"""A family as arrays, and a design back from them."""
