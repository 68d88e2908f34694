"""German heat-supply contracts as DOCX and PDF. The names in `__all__` are the public face."""

from importlib import import_module
from typing import TYPE_CHECKING

from vertragsgen.version import __version__

if TYPE_CHECKING:
    from vertragsgen.engine.orders.order import Order
    from vertragsgen.findings import Finding, VertragsgenError
    from vertragsgen.mailing.batch import Batch
    from vertragsgen.mailing.results import RowResult
    from vertragsgen.service.project import Project
    from vertragsgen.service.results import Contract, Preview

__all__ = [
    "Batch",
    "Contract",
    "Finding",
    "Order",
    "Preview",
    "Project",
    "RowResult",
    "VertragsgenError",
    "__version__",
]

# Imported on first use, so that the command line starts at once.
_MODULES = {
    "Contract": "service.results",
    "Preview": "service.results",
    "Project": "service.project",
    "Batch": "mailing.batch",
    "RowResult": "mailing.results",
    "Order": "engine.orders.order",
    "Finding": "findings",
    "VertragsgenError": "findings",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
