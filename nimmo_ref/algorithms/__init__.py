"""The algorithms besides NIMMO, one in each file. ``registry.py`` lists all algorithms.

A module has a function ``run(evaluate, mu, max_evals, rng)``, which returns the final X and F.
``evaluate`` is a ``nimmo_ref.fast.evaluation.Evaluator``. The keyword-only parameters of ``run``
are the ``options`` of ``nimmo_ref.minimize``. docs/algorithms.md gives the sources.
"""
