"""The compiled twin of `model.pricing`: a module's figures, from its mask. A test holds the two together."""

from modulardesigner.search.kernels import bits
from modulardesigner.search.kernels.jit import inline, kernel
from modulardesigner.search.problem.arrays import Array, Record, Tables


@kernel
def offer(tables: Tables, mask: Array) -> tuple[bool, float, float, float]:
    """Whether the module is allowed, and its extra, risk and fee."""
    component, size, settings = bits.first(mask), bits.size(mask), tables.settings[0]
    row = component if size == 1 else -1
    for listed in range(tables.components[component].listed_from, tables.components[component].listed_to):
        if bits.equal(tables.catalogue_masks[listed], mask):
            row = listed
    if row >= 0:
        known = tables.catalogue[row]
        return known.allowed != 0, known.extra, known.risk, known.fee

    allowed = size <= settings.max_size and settings.only_listed == 0
    extra = rate = 0.0
    while allowed and component >= 0:
        extra += tables.components[component].joined_extra
        rate += tables.components[component].rate
        allowed = bits.shared(tables.apart[component], mask) == 0
        component = bits.after(mask, component)
    return allowed, extra, -min(settings.reduction, rate), settings.fee


@kernel
def offer_or_loose(tables: Tables, mask: Array) -> tuple[float, float, float, float]:
    """Extra, risk, module count and fee of these components: as one module if allowed, else loose."""
    component = bits.first(mask)
    if component < 0:
        return 0.0, 0.0, 0.0, 0.0
    allowed, extra, risk, fee = offer(tables, mask)
    if allowed:
        return extra, risk, 1.0, fee
    extra = risk = count = fee = 0.0
    while component >= 0:
        loose = tables.catalogue[component]
        extra, risk, count, fee = extra + loose.extra, risk + loose.risk, count + 1, fee + loose.fee
        component = bits.after(mask, component)
    return extra, risk, count, fee


@inline
def overshoot(settings: Record, limits: Record, extra: float, risk: float, count: float) -> float:
    """About how many changes of one module a product is from meeting its limits; 0 when it meets them."""
    steps = max(count - limits.max_count, 0.0)
    if extra > limits.max_extra:
        steps += 0.5 + 0.5 * (extra - limits.max_extra) / settings.extra_step
    if risk > limits.max_risk:
        steps += 0.25 + 0.75 * (risk - limits.max_risk) / settings.risk_step
    return steps
