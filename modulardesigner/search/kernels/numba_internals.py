"""All that relies on numba's internals. It makes the search quicker to compile and to run, and changes no result.

jit.py imports this file only under the releases of numba that it was tried with.
"""

from collections.abc import Callable
from typing import Any

from numba import njit, types
from numba.core import cgutils
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model


def jit_entry(**options: Any) -> Any:
    # Counting references to a dozen arrays at every call would cost more than the work itself.
    return njit(_nrt=False, no_cfunc_wrapper=True, **options)


def jit_kernel(**options: Any) -> Any:
    def decorate(function: Callable[..., Any]) -> Any:
        dispatcher = jit_entry(no_cpython_wrapper=True, pipeline_class=_DeferringCompiler, **options)(function)
        # numba would compile the function anew for each constant that it is called with.
        resolve = dispatcher.get_call_template
        dispatcher.get_call_template = lambda given, named: resolve(tuple(map(types.unliteral, given)), named)
        return dispatcher

    return decorate


class _DeferringCompiler(Compiler):
    """Leaves the optimising of a kernel to the entry point that it is linked into.

    numba optimises each function and makes machine code for it together with all that it calls, so a kernel five calls
    deep would be compiled five times.
    """

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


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


class Reference(types.Type):
    """A named tuple of arrays, passed between kernels as one pointer.

    numba passes a tuple by value, about eight words for each array. For the annealer that is some 200 words at every
    call, which slows both the compiler and the search.
    """

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"reference to {target.instance_class.__name__}")

    @property
    def key(self) -> Any:
        return self.target


@register_model(Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


@infer_getattr
class _FieldTypes(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.target[reference.target.fields.index(name)]


@lower_getattr_generic(Reference)
def _load_field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name)))


@intrinsic
def by_reference(typing_context: Any, fields: Any) -> Any:
    """Stands in for the tuple until the calling function returns."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return Reference(fields)(fields), generate
