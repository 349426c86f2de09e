"""The paper's rival algorithms, one a file, and the parts that they share.

Each has ``run(evaluate, mu, max_evals, rng)``, which returns the final X and F. Its keyword-only
parameters are the ``options`` of ``nimmo_ref.minimize``. docs/algorithms.md gives the sources.
"""
