"""Small files in other programs' formats."""

import numpy as np


def table(rows, separator=",", form="{!r}", end="\n"):
    cells = ([cell if isinstance(cell, str) else form.format(cell) for cell in row] for row in rows)
    return "".join(separator.join(row) + end for row in cells)


def cell(*items):
    """A MATLAB cell with one row, as scipy.io.savemat takes it."""
    array = np.empty(len(items), dtype=object)
    for k, item in enumerate(items):
        array[k] = item
    return array


def save_workbook(path, **sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.save(path)


def save_platemo(path, X, F, kind="SOLUTION"):
    """Two snapshots, of which the second is final."""
    from matio import save_to_mat
    from matio.utils.matclass import MatlabOpaque, MatlabOpaqueArray

    result = np.empty((2, 2), dtype=object)
    for k, rows in enumerate([slice(2), slice(None)]):
        solutions = np.empty((1, len(X[rows])), dtype=object)
        solutions[0] = [
            MatlabOpaque({"dec": x[None], "obj": f[None]}, kind)
            for x, f in zip(X[rows], F[rows], strict=True)
        ]
        result[k] = np.array([[100.0 * (k + 1)]]), MatlabOpaqueArray(solutions, kind)
    save_to_mat(str(path), {"result": result}, version="v7")
