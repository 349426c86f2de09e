"""Validating without a worker process, to save its time where the process is not under test."""

import numpy as np

from nimmo_ref.conformance.checks.registry import BY_NAME
from nimmo_ref.conformance.suite import Suite, run_suite
from nimmo_ref.conformance.transport import worker
from nimmo_ref.conformance.transport.implementation import Implementation


class Local(Implementation):
    def __init__(self, source):
        super().__init__(source, None, 60)
        self._offered, self.lookalikes = worker.offered(source)
        self.functions = list(self._offered)

    def start(self):
        """There is no process to start."""

    def _exchange(self, function, arguments, evaluate):
        raised = []

        def callback(X):
            try:
                return np.array([evaluate(x) for x in X.tolist()])
            except Exception as error:  # it is the suite's, so it must not pass for theirs
                raised.append(error)
                raise

        line = worker.answer(self._offered, function, list(arguments), callback)
        if raised:
            raise raised[0]
        return line


def validate_locally(implementation, checks=None, seed=0, thorough=False, **options):
    return run_suite(Suite(Local(implementation), seed, thorough, **options), checks)


def check_alone(implementation, name, seed=0, **options):
    """Return the verdict of one check, without running those that it rests on."""
    return Suite(Local(implementation), seed, **options).run(BY_NAME[name])


def with_status(report, status):
    return {v.check: v.explanation() for v in report.verdicts if v.status == status}
