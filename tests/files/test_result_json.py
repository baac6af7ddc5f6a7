import json

from modulardesigner.files.result_json import result_to_json


def test_the_published_design_is_written_with_the_published_figures(published, data):
    expected = json.loads((data / "headlamp.published.json").read_text(encoding="utf-8"))
    written = json.loads(json.dumps(result_to_json(published)))

    def modules(result):
        return sorted((m["components"], m["cost"], m["failure_rate"], m["quantity"]) for m in result["modules"])

    def products(result):
        return [(p["name"], p["cost"], p["failure_rate"], p["meets_limits"]) for p in result["products"]]

    assert written.keys() == expected.keys()
    assert all(written[key] == expected[key] for key in expected.keys() - {"method", "modules", "products"})
    assert (modules(written), products(written)) == (modules(expected), products(expected))
