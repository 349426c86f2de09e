"""Validating without a worker process, to save its time where the process is not under test."""

from nimmo_ref.conformance.suite import Suite, run_suite
from nimmo_ref.conformance.transport import worker as _worker
from nimmo_ref.conformance.transport.implementation import Implementation


class Local(Implementation):
    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.start()

    def start(self):
        self._offered, self.lookalikes = _worker.offered(self._object)
        self.functions = list(self._offered)

    def _exchange(self, function, arguments, evaluate, call):
        raised = []

        def callback(X):
            try:
                return evaluate(X)
            except Exception as error:  # it is the suite's, so it must not pass for theirs
                raised.append(error)
                raise

        line = _worker.answer(self._offered, function, list(arguments), callback)
        if raised:
            raise raised[0]
        return line


def validate_locally(implementation, checks=None, seed=0, thorough=False):
    return run_suite(Suite(Local(implementation, None, 60), seed, thorough), checks)


def with_status(report, status):
    return {v.check: v.explanation() for v in report.verdicts if v.status == status}
