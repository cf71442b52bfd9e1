"""What the dbt project says of each mart, which is all that publishing needs of its manifest."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypedDict

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

FILE_NAME = "marts.json"


class DeclaredMart(TypedDict):
    description: str
    group: str | None
    key: list[str]
    """From a `unique_key` test, or else what dbt infers from its own tests. It may be empty."""
    types: dict[str, str | None]
    comments: dict[str, str]


def declared_marts(manifest: Manifest) -> dict[str, DeclaredMart]:
    nodes: dict[str, Any] = dict(manifest.nodes)
    keys = {
        node.attached_node: node.test_metadata.kwargs["columns"]
        for node in nodes.values()
        if hasattr(node, "test_metadata") and node.test_metadata.name == "unique_key"
    }
    return {
        node.alias: DeclaredMart(
            description=node.description.strip(),
            group=node.group,
            key=keys.get(name, node.primary_key),
            types={column.name: column.data_type for column in node.columns.values()},
            comments={column.name: column.description.strip() for column in node.columns.values()},
        )
        for name, node in nodes.items()
        if node.resource_type == "model" and node.relation_name and node.schema == "marts"
    }
