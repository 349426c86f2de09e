"""The checks of what an implementation offers."""

from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import Broken, Mismatch, Passed
from nimmo_ref.conformance.transport.protocol import SIGNATURES, parameters


class NothingToCheck(Broken):
    """An implementation that offers no function is an error, never a pass."""


def check_interface(subject: Subject) -> Passed:
    """The implementation loads, and offers at least one function."""
    implementation = subject.implementation
    implementation.start()
    if not implementation.functions:
        wanted = _signatures(implementation.lookalikes)
        hint = f", with these parameters: {wanted}" if wanted else ""
        raise NothingToCheck(
            f"{implementation.label} offers nothing to check: it needs at least one of "
            f"{', '.join(SIGNATURES)}{hint}"
        )
    return Passed(f"it offers {', '.join(implementation.functions)}")


def check_names(subject: Subject) -> Passed:
    """No function is left out because its name or its parameters differ from the interface's."""
    if names := subject.implementation.lookalikes:
        raise Mismatch(
            "these are not checked, because their names or parameters are not those of the "
            f"interface: {', '.join(names)}",
            expected=_signatures(names),
        )
    return Passed("no function is left out for its name or parameters")


def _signatures(names: list[str]) -> str:
    return "; ".join(
        f"{name}({', '.join(parameters(name))})" for name in names if name in SIGNATURES
    )
