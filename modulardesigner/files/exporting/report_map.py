"""The report's Architecture sheet: the map of a design, with each module in its colour."""

from dataclasses import replace
from itertools import count

from openpyxl.utils import get_column_letter

from modulardesigner.analysis.design.architecture import map_architecture
from modulardesigner.analysis.table import Section
from modulardesigner.model.control import ShouldStop
from modulardesigner.model.module import module_of
from modulardesigner.model.result import Result

# Light versions of Okabe and Ito's colours, which colour-blind readers can tell apart.
_MODULE_FILLS = ("8CC0DC", "ECB78C", "8CD3C0", "E8C3D7", "F4D48C", "CBE9F8", "F8F3AA")
_LOOSE_FILL = "EBEDF0"
_LONGEST_NAME = 6


def colored_map(result: Result, should_stop: ShouldStop) -> tuple[Section, dict[tuple[int, int], str]]:
    """The section, and its cells' fills. A long name would spread the map over many pages, so it gets a letter."""
    names = {module.name for module in result.modules}
    free = (letters for letters in map(get_column_letter, count(1)) if letters not in names)
    labelled = (module for module in result.modules if module.components != (module.name,))
    lettered = {next(free): module for module in labelled if len(module.name) > _LONGEST_NAME}
    short = result.renamed({module_of(module): key for key, module in lettered.items()}) if lettered else result
    architecture = map_architecture(short, should_stop=should_stop)
    colors = {name: _MODULE_FILLS[color] for name, color in architecture.colors.items()}
    fills = {
        (row, column + 1): colors.get(shares[0][0], _LOOSE_FILL)
        for (row, column), shares in architecture.cells().items()
    }
    section = architecture.section()
    key = "\n".join(f"{letters}: {module.name}" for letters, module in lettered.items())
    # Under the sheet's own title it gets no caption, which leaves more of the window for the map.
    table = replace(section.tables[0], title=section.title, note=key)
    hint = ["Letters stand for the longer names, which are listed under the map."] if lettered else []
    return replace(section, conclusion=(*section.conclusion, *hint), tables=(table,)), fills
