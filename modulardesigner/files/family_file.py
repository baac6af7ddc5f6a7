"""Reads the family file."""

import json
from pathlib import Path

from modulardesigner.files.project import Project
from modulardesigner.model.family import Component, Family, ListedModule, Product, Rule, Settings


def read_project(path: Path) -> Project:
    saved = json.loads(path.read_text(encoding="utf-8-sig"))
    return Project(
        Family(
            saved.get("name") or "",
            saved.get("notes") or "",
            Settings(**saved.get("settings", {})),
            tuple(Component(**entry) for entry in saved["components"]),
            tuple(Product(**entry) for entry in saved["products"]),
            tuple(Rule(**entry) for entry in saved.get("rules", [])),
            tuple(ListedModule(**entry) for entry in saved.get("modules", [])),
        )
    )
