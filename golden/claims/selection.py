"""Our selection of the statements that the paper makes about its results.

They are in our words. "The polygons" are the five Polygon and the five RPolygon problems.
"""

from golden.claims.claim import Part, claim_of
from golden.claims.conditions import (
    WORST,
    Beats,
    HasPlace,
    HasRank,
    Precede,
    ReachSubsets,
    SignificantlyWorse,
    mmf,
    named,
    polygons,
    two_objective,
)

# The paper calls the first sizes suitable, and says that the others perform poorly.
MIDDLE_SIZES = ("mu=200", "mu=300", "mu=400", "mu=500", "mu=600")
LARGE_SIZES = ("mu=700", "mu=800", "mu=900", "mu=1000")

CLAIMS = (
    claim_of(
        1,
        "comparison",
        "NIMMO has the best average rank in IGDX and in PSP. On the polygon problems, "
        "Omni-optimizer has the second best.",
        Part("1a", "5.1", "NIMMO has the best average rank in IGDX.", HasPlace("IGDX", "NIMMO")),
        Part("1b", "5.1", "NIMMO has the best average rank in PSP.", HasPlace("PSP", "NIMMO")),
        Part(
            "1c",
            "5.1",
            "On the polygons, Omni-optimizer has the second best average rank in IGDX.",
            HasPlace("IGDX", "Omni-optimizer", 2, among=polygons),
        ),
        Part(
            "1d",
            "5.1",
            "On the polygons, Omni-optimizer has the second best average rank in PSP.",
            HasPlace("PSP", "Omni-optimizer", 2, among=polygons),
        ),
    ),
    claim_of(
        2,
        "comparison",
        "NIMMO has the best IGDX and PSP on every polygon problem.",
        Part(
            "2a",
            "5.1",
            "NIMMO has the best IGDX on all ten polygons.",
            HasRank("IGDX", "NIMMO", polygons),
        ),
        Part(
            "2b",
            "5.1",
            "NIMMO has the best PSP on all ten polygons.",
            HasRank("PSP", "NIMMO", polygons),
        ),
    ),
    claim_of(
        3,
        "comparison",
        "NIMMO has the best IGDX and PSP on at least seven of the 13 two-objective problems.",
        Part(
            "3a",
            "5.1",
            "NIMMO has the best IGDX on at least seven two-objective problems.",
            HasRank("IGDX", "NIMMO", two_objective, least=7),
        ),
        Part(
            "3b",
            "5.1",
            "NIMMO has the best PSP on at least seven two-objective problems.",
            HasRank("PSP", "NIMMO", two_objective, least=7),
        ),
    ),
    claim_of(
        4,
        "comparison",
        "In IGD, IBEA is first and NIMMO second on every polygon problem.",
        Part(
            "4a",
            "5.1",
            "IBEA has the best IGD on all ten polygons.",
            HasRank("IGD", "IBEA", polygons),
        ),
        Part(
            "4b",
            "5.1",
            "NIMMO has the second best IGD on all ten polygons.",
            HasRank("IGD", "NIMMO", polygons, rank=2),
        ),
    ),
    claim_of(
        5,
        "comparison",
        "NSGA-II has the best average rank in IGD. IBEA and Omni-optimizer also rank ahead of "
        "NIMMO.",
        Part(
            "5a",
            "5.1",
            "NSGA-II has the best average rank in IGD (Table 4).",
            HasPlace("IGD", "NSGA-II"),
        ),
        Part(
            "5b",
            "5.1",
            "NSGA-II has a better average rank than NIMMO in IGD.",
            Precede("IGD", ["NSGA-II"], ["NIMMO"]),
        ),
        Part(
            "5c",
            "5.1",
            "IBEA has a better average rank than NIMMO in IGD.",
            Precede("IGD", ["IBEA"], ["NIMMO"]),
        ),
        Part(
            "5d",
            "5.1",
            "Omni-optimizer has a better average rank than NIMMO in IGD.",
            Precede("IGD", ["Omni-optimizer"], ["NIMMO"]),
        ),
    ),
    claim_of(
        6,
        "comparison",
        "In IGD, NSGA-II beats NSGA-III on more than half of the polygon problems.",
        Part(
            "6",
            "5.1",
            "NSGA-II has a better IGD than NSGA-III on more than half of the polygons.",
            Beats("IGD", "NSGA-II", "NSGA-III", polygons),
        ),
    ),
    claim_of(
        7,
        "comparison",
        "MOEA/DD has the best IGDX and PSP on MMF2.",
        Part(
            "7a",
            "5.1",
            "MOEA/DD has the best IGDX on MMF2.",
            HasRank("IGDX", "MOEA/DD", named("MMF2")),
        ),
        Part(
            "7b",
            "5.1",
            "MOEA/DD has the best PSP on MMF2.",
            HasRank("PSP", "MOEA/DD", named("MMF2")),
        ),
    ),
    claim_of(
        8,
        "comparison",
        "On 15-Polygon, only MOEA/D and MOEA/DD miss one of the nine subsets in their median run.",
        Part(
            "8a",
            "5.1",
            "On 15-Polygon, the median runs of all but MOEA/D and MOEA/DD reach all nine subsets.",
            ReachSubsets("15-Polygon", 9, lambda entry: entry not in ("MOEA/D", "MOEA/DD")),
        ),
        Part(
            "8b",
            "5.1",
            "On 15-Polygon, the median run of MOEA/D misses a subset.",
            ReachSubsets("15-Polygon", 9, lambda entry: entry == "MOEA/D", reach=False),
        ),
        Part(
            "8c",
            "5.1",
            "On 15-Polygon, the median run of MOEA/DD misses a subset.",
            ReachSubsets("15-Polygon", 9, lambda entry: entry == "MOEA/DD", reach=False),
        ),
    ),
    claim_of(
        9,
        "neighbourhood",
        "The best average rank goes to T = mu in IGD, and to T = 0.1 mu in IGDX and PSP.",
        Part("9a", "5.2", "T = mu has the best average rank in IGD.", HasPlace("IGD", "T=1mu")),
        Part(
            "9b",
            "5.2",
            "T = 0.1 mu has the best average rank in IGDX.",
            HasPlace("IGDX", "T=0.1mu"),
        ),
        Part(
            "9c", "5.2", "T = 0.1 mu has the best average rank in PSP.", HasPlace("PSP", "T=0.1mu")
        ),
    ),
    claim_of(
        10,
        "neighbourhood",
        "In IGDX and PSP, T = 0.1 mu beats 0.05 mu significantly on every polygon problem.",
        Part(
            "10a",
            "5.2",
            "T = 0.1 mu has a significantly better IGDX than 0.05 mu on all ten polygons.",
            SignificantlyWorse("IGDX", "T=0.05mu", polygons),
        ),
        Part(
            "10b",
            "5.2",
            "T = 0.1 mu has a significantly better PSP than 0.05 mu on all ten polygons.",
            SignificantlyWorse("PSP", "T=0.05mu", polygons),
        ),
    ),
    claim_of(
        11,
        "neighbourhood",
        "T = 0.3 mu has the worst IGDX on 3-, 8- and 15-Polygon.",
        Part(
            "11a",
            "5.2",
            "T = 0.3 mu has the worst IGDX on 3-Polygon.",
            HasRank("IGDX", "T=0.3mu", named("3-Polygon"), rank=WORST),
        ),
        Part(
            "11b",
            "5.2",
            "T = 0.3 mu has the worst IGDX on 8-Polygon.",
            HasRank("IGDX", "T=0.3mu", named("8-Polygon"), rank=WORST),
        ),
        Part(
            "11c",
            "5.2",
            "T = 0.3 mu has the worst IGDX on 15-Polygon.",
            HasRank("IGDX", "T=0.3mu", named("15-Polygon"), rank=WORST),
        ),
    ),
    claim_of(
        12,
        "population",
        "The best average rank goes to mu = 200 in IGD, and to 400 in IGDX and PSP. In all three, "
        "700-1000 rank behind 200-600.",
        Part("12a", "5.3", "mu = 200 has the best average rank in IGD.", HasPlace("IGD", "mu=200")),
        Part(
            "12b", "5.3", "mu = 400 has the best average rank in IGDX.", HasPlace("IGDX", "mu=400")
        ),
        Part("12c", "5.3", "mu = 400 has the best average rank in PSP.", HasPlace("PSP", "mu=400")),
        Part(
            "12d",
            "5.3",
            "In IGD, mu = 700-1000 all rank behind 200-600 (our reading of a looser sentence).",
            Precede("IGD", MIDDLE_SIZES, LARGE_SIZES),
        ),
        Part(
            "12e",
            "5.3",
            "In IGDX, mu = 700-1000 all rank behind 200-600 (our reading of a looser sentence).",
            Precede("IGDX", MIDDLE_SIZES, LARGE_SIZES),
        ),
        Part(
            "12f",
            "5.3",
            "In PSP, mu = 700-1000 all rank behind 200-600 (our reading of a looser sentence).",
            Precede("PSP", MIDDLE_SIZES, LARGE_SIZES),
        ),
    ),
    claim_of(
        13,
        "fitness",
        "The best average rank goes to SRA in IGD, and to the epsilon indicator in IGDX and PSP.",
        Part(
            "13a",
            "5.4",
            "The fitness scheme SRA has the best average rank in IGD.",
            HasPlace("IGD", "NIMMO-SRA"),
        ),
        Part(
            "13b",
            "5.4",
            "The epsilon indicator has the best average rank in IGDX.",
            HasPlace("IGDX", "NIMMO-eps"),
        ),
        Part(
            "13c",
            "5.4",
            "The epsilon indicator has the best average rank in PSP.",
            HasPlace("PSP", "NIMMO-eps"),
        ),
    ),
    claim_of(
        14,
        "comparison",
        "NSGA-II has the best IGD on at least six two-objective problems.",
        Part(
            "14",
            "5.1",
            "NSGA-II has the best IGD on at least six two-objective problems.",
            HasRank("IGD", "NSGA-II", two_objective, least=6),
        ),
    ),
    claim_of(
        15,
        "comparison",
        "MOEA/DD has the best IGD on at least six MMF problems.",
        Part(
            "15",
            "5.1",
            "MOEA/DD has the best IGD on at least six MMF problems.",
            HasRank("IGD", "MOEA/DD", mmf, least=6),
        ),
    ),
    claim_of(
        16,
        "comparison",
        "In PSP, NSGA-II and NSGA-III have better average ranks than TriMOEA-TA&R.",
        Part(
            "16a",
            "5.1",
            "NSGA-II has a better average rank than TriMOEA-TA&R in PSP.",
            Precede("PSP", ["NSGA-II"], ["TriMOEA-TA&R"]),
        ),
        Part(
            "16b",
            "5.1",
            "NSGA-III has a better average rank than TriMOEA-TA&R in PSP.",
            Precede("PSP", ["NSGA-III"], ["TriMOEA-TA&R"]),
        ),
    ),
    claim_of(
        17,
        "neighbourhood",
        "T = 0.6 mu has a worse IGDX than 0.7 mu on SYM-PART1.",
        Part(
            "17",
            "5.2",
            "T = 0.6 mu has a worse IGDX than 0.7 mu on SYM-PART1.",
            Beats("IGDX", "T=0.7mu", "T=0.6mu", named("SYM-PART1")),
        ),
    ),
    claim_of(
        18,
        "neighbourhood",
        "In IGDX, T = 0.1 mu is best on 3-, 8- and 15-Polygon, and 0.05 mu on Two-On-One and "
        "Omni-test.",
        Part(
            "18a",
            "5.2",
            "T = 0.1 mu has the best IGDX on 3-, 8- and 15-Polygon.",
            HasRank("IGDX", "T=0.1mu", named("3-Polygon", "8-Polygon", "15-Polygon")),
        ),
        Part(
            "18b",
            "5.2",
            "T = 0.05 mu has the best IGDX on Two-On-One.",
            HasRank("IGDX", "T=0.05mu", named("Two-On-One")),
        ),
        Part(
            "18c",
            "5.2",
            "T = 0.05 mu has the best IGDX on Omni-test.",
            HasRank("IGDX", "T=0.05mu", named("Omni-test")),
        ),
    ),
    claim_of(
        19,
        "fitness",
        "The epsilon indicator has the best IGDX and PSP on every polygon problem.",
        Part(
            "19a",
            "5.4",
            "The epsilon indicator has the best IGDX on all ten polygons.",
            HasRank("IGDX", "NIMMO-eps", polygons),
        ),
        Part(
            "19b",
            "5.4",
            "The epsilon indicator has the best PSP on all ten polygons.",
            HasRank("PSP", "NIMMO-eps", polygons),
        ),
    ),
)
"""The claims, in the order of their numbers. Each has its single statements as ``parts``."""
