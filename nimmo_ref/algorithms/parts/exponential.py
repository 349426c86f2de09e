"""An exponential function that vectorises, and has the same last bits on every processor."""

from nimmo_ref.fast.compiler import kernel


@kernel
def bounded_exp(t: float) -> float:
    """Return exp(t). The relative error is below 1e-11 for |t| <= 20, and 3e-9 for |t| <= 40.

    It is the Taylor polynomial of degree 7 at t / 256, squared eight times. The terms are grouped
    in pairs, so that the processor can work on several at once.
    """
    s = t * (1 / 256)
    s2 = s * s
    low = (1 + s) + s2 * (1 / 2 + s * (1 / 6))
    high = (1 / 24 + s * (1 / 120)) + s2 * (1 / 720 + s * (1 / 5040))
    return sixteenth_power(sixteenth_power(low + (s2 * s2) * high))


@kernel
def sixteenth_power(value: float) -> float:
    square = value * value
    fourth = square * square
    eighth = fourth * fourth
    return eighth * eighth
