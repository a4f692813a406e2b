"""Exact verification of two-level designs built from Z4 codes.

`Design` measures a design, `best_design` chooses one, `conjecture` proves or refutes a statement,
`derive` finds a formula, `list_designs` gives a design of each class, and `verify` checks the paper
or a claim file. `qfverify.strategies` has Hypothesis strategies. Each loads on first use.
"""

# Not from `typing`: no import may delay the moment from which a command catches Ctrl-C.
TYPE_CHECKING = False

__all__ = [
    "Choice",
    "Design",
    "Formula",
    "InputError",
    "Result",
    "Verification",
    "WorkLimitError",
    "best_design",
    "conjecture",
    "derive",
    "list_designs",
    "strategies",
    "verify",
]

if TYPE_CHECKING:
    from qfverify import strategies
    from qfverify.api import Formula, Result, Verification, conjecture, derive, list_designs, verify
    from qfverify.design_api import Choice, best_design
    from qfverify.designs.design import Design
    from qfverify.designs.work_limit import WorkLimitError
    from qfverify.errors import InputError
else:
    _HOMES = {
        "Choice": "design_api",
        "best_design": "design_api",
        "Design": "designs.design",
        "WorkLimitError": "designs.work_limit",
        "InputError": "errors",
    }

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if name == "strategies":
            return import_module(f"{__name__}.strategies")
        return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'api')}"), name)

    def __dir__() -> list[str]:
        return __all__
