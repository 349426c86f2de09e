"""What the paper claims about its results, and the rule that judges each statement.

``selection`` lists the statements, ``conditions`` turns them into tests of tables, and ``verdicts``
says whether a study's runs settle them.
"""
