"""The family, the arithmetic of a design and the problems of a family. Immutable, with no Qt and no I/O."""
