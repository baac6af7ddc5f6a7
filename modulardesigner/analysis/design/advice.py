"""What to set when a design's modules are cheap on paper, but may be no use in a factory."""

from collections import Counter

from modulardesigner.model.module import module_of
from modulardesigner.model.result import Result
from modulardesigner.model.wording import counted


def advice(result: Result) -> str:
    """One line, or nothing. A listed module is the user's own, so it gives no cause."""
    family = result.family
    if family.has_joins:
        return ""
    listed = {module_of(module).contents for module in family.modules}
    proposed = {m.name for m in result.modules if len(m.components) > 1 and module_of(m).contents not in listed}
    users = Counter(name for product in result.products for name in product.modules)
    if whole := len(proposed & {product.modules[0] for product in result.products if len(product.modules) == 1}):
        finding = f"{counted(whole, 'module')} {'is a whole product' if whole == 1 else 'are whole products'}"
    elif unshared := sum(users[name] == 1 for name in proposed):
        finding = f"{counted(unshared, 'module')} serve{'s' * (unshared == 1)} only one product"
    else:
        return ""
    settings = ["say which components can be joined"]
    if not family.settings.management_cost:
        settings.append("set a management cost")
    elif family.settings.max_module_size is None:
        settings.append("set the largest module")
    return f"{finding}. For modules that can be built and shared, {', or '.join(settings)}."
