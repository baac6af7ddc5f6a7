"""Leaves the optimising of a kernel to the entry point that it is linked into.

numba optimises each function and makes machine code for it together with all that it calls, so a kernel five calls
deep is compiled five times. This relies on numba's internals, which is why pyproject.toml holds numba to one release.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _LinkOnlyLibrary(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        """Nothing: the entry point's library optimises it all."""

    def _finalize_specific(self) -> None:
        self._finalized = True
        self._get_module_for_linking()
        # With the copy for linking made, no function here needs machine code of its own.
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"
        super()._finalize_specific()


class DeferringCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
