"""What is released may grow, but must never break: change these lists only by adding to them."""

import inspect
import subprocess
import sys
from pathlib import Path

import pytest

import modulardesigner
from modulardesigner import HEADLAMP_EXAMPLE, FileError, load_family, save_family, write_report

# `=` marks a parameter with a default, and `*` the start of those given by keyword only.
SIGNATURES = {
    "Component": "name cost= failure_rate= description= effort= supplier= offers=",
    "Family": "name= notes= settings= components= products= rules= modules= suppliers=",
    "ListedModule": "components= name= status= cost= failure_rate= management_cost= counts= supplier= sources=",
    "Module": "contents sources= supplier=",
    "Offer": "supplier cost= failure_rate= grade= fixed_cost=",
    "PaperOptions": "levels= level_length= penalty=",
    "Product": "name components= quantity= max_cost= max_failure_rate= description= counts= today=",
    "Rule": "kind components=",
    "Scenario": "name result",
    "SearchOptions": "method= time_limit= iterations= seed= paper=",
    "Settings": "discount= failure_reduction= final_failure_reduction= management_cost= max_module_size= "
    "max_modules_per_product= only_listed_modules= currency= fitting_cost= joining_cost= failure_cost= "
    "new_module_cost= quantity_unit=",
    "Source": "supplier grade=",
    "Supplier": "name fixed_cost= excluded=",
    "Use": "module times=",
    "baseline": "family",
    "check_family": "family",
    "compare_scenarios": "first second",
    "demand_stability": "result spread= samples= seed= options= * should_stop= on_step=",
    "evaluate": "family design",
    "explain_module": "result name",
    "explain_product": "result name",
    "find_nearest_limits": "result name * should_stop=",
    "load_family": "path",
    "map_architecture": "result * should_stop=",
    "raw_assembly": "family",
    "result_to_json": "result",
    "save_family": "family path",
    "solve": "family options= * start= should_stop= on_progress=",
    "solve_without_module": "result name options= * should_stop= on_step=",
    "summarize": "result",
    "supplier_risk": "result options= * should_stop= on_step=",
    "sweep_setting": "family setting values options= * start= should_stop= on_step=",
    "write_bill": "result path",
    "write_report": "result path analyses=",
}
OUTCOMES = {
    "Architecture": "products components blocks section",
    "Comparison": "inputs added dropped cost_change section",
    "DemandStability": "stays average_extra_cost worst_extra_cost section",
    "ModuleExplanation": "uses unit_saving total_saving failure_saving net_saving sentences section",
    "NearestLimits": "offers proven section",
    "Problem": "section row field message severity",
    "ProductExplanation": "modules margins sentences section",
    "Result": "family modules products total_cost production_cost management_cost method seed seconds status "
    "lower_bound missed design uses sourcing_cost failure_cost assembly_cost today_cost",
    "Summary": "raw saving headline",
    "SupplierRisk": "result losses second_sources conclusion section",
    "Sweep": "points section",
    "WithoutModule": "alternative extra_cost proven sentences section",
}
ERRORS = {"FileError", "InvalidDesignError", "InvalidFamilyError", "SearchError", "StoppedError"}


def test_the_public_names():
    assert set(modulardesigner.__all__) == {*SIGNATURES, *OUTCOMES, *ERRORS, "HEADLAMP_EXAMPLE", "__version__"}
    assert set(modulardesigner.__all__) <= set(dir(modulardesigner))
    assert all(issubclass(getattr(modulardesigner, name), Exception) for name in ERRORS)
    assert not hasattr(modulardesigner, "open_any")


@pytest.mark.parametrize("name", SIGNATURES)
def test_signature(name):
    words = []
    for parameter in inspect.signature(getattr(modulardesigner, name)).parameters.values():
        if parameter.kind == parameter.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        words.append(parameter.name + "=" * (parameter.default is not parameter.empty))
    assert " ".join(words) == SIGNATURES[name]


@pytest.mark.parametrize("name", OUTCOMES)
def test_attributes(name):
    kind = getattr(modulardesigner, name)
    assert set(OUTCOMES[name].split()) <= {*dir(kind), *kind.__dataclass_fields__}


def test_nothing_heavy_is_imported_before_it_is_needed():
    script = (
        "import sys, modulardesigner; assert 'numpy' not in sys.modules; from modulardesigner import *; "
        "assert not {'PySide6', 'openpyxl', 'numba', 'highspy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True, cwd=Path(__file__).parents[1])


@pytest.mark.parametrize("suffix", [".family", ".xlsx", ".csv"])
@pytest.mark.filterwarnings("error")
def test_paths_may_be_text(suffix, headlamp, tmp_path):
    save_family(load_family(str(HEADLAMP_EXAMPLE)), f"{tmp_path}/lamps{suffix}")
    assert load_family(f"{tmp_path}/lamps{suffix}") == headlamp


def test_what_an_import_assumes_is_a_warning(data):
    with pytest.warns(UserWarning) as warned:
        assert len(load_family(data / "imports" / "bom.csv").products) == 11
    assert any("discount" in str(warning.message).lower() for warning in warned)


def test_a_report_that_cannot_be_written_raises(published, tmp_path):
    with pytest.raises(FileError):
        write_report(published, f"{tmp_path}/missing/report.xlsx")
