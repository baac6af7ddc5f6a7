"""The hot loops, compiled by numba. Call `search.run.compilation.prepare` before importing any of them.

They allocate nothing and hold no Python object, so they run without the GIL and without reference counts.
"""
