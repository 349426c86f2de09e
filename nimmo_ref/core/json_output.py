"""Writing results as valid JSON."""

import json
import math
from collections.abc import Mapping


def to_json(document: object) -> str:
    """JSON has no infinity, which is the PSP of a perfect set: it becomes the string "inf"."""
    return json.dumps(_finite(document), indent=2, allow_nan=False)


def _finite(value: object) -> object:
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
