"""A bad plan is refused before anything runs, with the key that is wrong."""

import pytest

import problems
from nimmo_ref import study
from tests.study.support import sampling, two_wells

WELLS = problems.Problem(two_wells, [-3, -1], [3, 1])


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        ({"algorithms": []}, "list of algorithms is empty"),
        ({"algorithms": ["NIMO"]}, "algorithms: NIMO: .*did you mean NIMMO"),
        ({"algorithms": ["NIMMO", "nimmo"]}, "algorithms: .*cannot be told apart"),
        ({"algorithms": ["A b=NIMMO", "a/B=IBEA"]}, "algorithms: .*cannot be told apart"),
        ({"algorithms": ["NIMMO(T=500)"]}, "algorithms: .* on MMF1: T = 500 is larger than mu"),
        ({"algorithms": ["NIMMO(T)"]}, "algorithms: .*cannot read 'T'"),
        ({"algorithms": ["NIMMO(t=5)"]}, "algorithms: .*no option 't'"),
        ({"algorithms": ["NSGA-II(T=5)"]}, "algorithms: .*NSGA-II has no T"),
        ({"algorithms": ["NSGA-II(T=5%)"]}, "algorithms: .*NSGA-II has no T"),
        ({"algorithms": ["NSGA-II(kappa=0.1)"]}, "algorithms: .*kappa belongs to NIMMO"),
        ({"algorithms": [{"algorithm": "NIMMO", "Mu": 5}]}, "algorithms: NIMMO: unknown key 'Mu'"),
        ({"algorithms": [{"name": "A"}]}, "algorithms: A: the key 'algorithm' is missing"),
        ({"algorithms": [{"algorithm": "IBEA", "options": 1}]}, "options must be a table"),
        ({"algorithms": ["NIMMO", 5]}, "algorithms: number 2: an optimiser is"),
        ({"algorithms": [lambda problem: None]}, "algorithms: number 1: .*can be called as"),
        ({"algorithms": [{"algorithm": sampling, "options": {"F": 1}}]}, "argument 'F'"),
        ({"algorithms": [{"algorithm": sampling, "options": {"seed": 1}}]}, "seed is set by"),
        ({"algorithms": ["nowhere.py:f"]}, "algorithms: .*there is no file nowhere.py"),
        ({"algorithms": ["nowhere.py"]}, "algorithms: .*name the function in the file"),
        ({"algorithms": ["pymoo:NSGA2(popsize=5)"]}, "algorithms: .*no option 'popsize'"),
        ({"algorithms": ["pymoo:NSGA22"]}, "algorithms: .*did you mean NSGA2"),
        ({"problems": None}, "problems: name some problems, or a suite"),
        ({"problems": ["MMF99"]}, "problems: MMF99: unknown problem"),
        ({"problems": ["MMF1", "mmf1"]}, "problems: .*cannot be told apart"),
        ({"problems": [two_wells]}, "problems: number 1: a function is not a problem"),
        ({"problems": ["Easy=MMF1"]}, "problems: .*cannot have another name"),
        ({"problems": ["MMF1(budget=5)"]}, "problems: .*unknown key 'budget'"),
        (
            {"problems": ["MMF3"], "suite": "cec2020"},
            "problems: MMF3: .*not a problem of the suite",
        ),
        ({"problems": [WELLS], "suite": "cec2020"}, "problems: .*give its mu and max_evals"),
        ({"suite": "cec2021"}, "suite: unknown suite"),
        ({"runs": 0}, "runs must be at least 1"),
        ({"seed": 0.5}, "seed must be a whole number"),
        ({"mu": "200"}, "mu must be a whole number"),
        ({"max_evals": 50}, "max_evals = 50 is below mu = 200"),
        ({"algorithms": [sampling], "max_evals": 50}, "max_evals = 50 is below mu = 200"),
        ({"checkpoints": 5000}, "checkpoints: a single number says how many"),
        ({"checkpoints": [20_000]}, "checkpoints: 20000 is beyond"),
        ({"checkpoints": "often"}, "checkpoints must be a whole number"),
        ({"nondominated": "no"}, "nondominated must be true or false"),
        ({"keep_populations": 1}, "keep_populations must be true or false"),
        ({"indicators": ["idg"]}, "indicators: unknown indicator"),
        ({"jobs": 0}, "jobs must be at least 1"),
        ({"scheduler": 5}, "scheduler must be a text"),
    ],
)
def test_the_error_names_the_key_and_no_folder_is_made(in_tmp, wrong, words):
    with pytest.raises(ValueError, match=words):
        study.run(**{"algorithms": ["NIMMO"], "problems": ["MMF1"], "jobs": 1} | wrong)
    assert list(in_tmp.iterdir()) == []
