"""Supplier risk: what losing each supplier would do, and what second sources would cost."""
