"""Windows' rules for a command line, which are tested on every system."""

import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nimmo_ref.conformance.transport import command_line


@pytest.fixture(autouse=True, scope="module")
def on_windows():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(command_line, "ON_WINDOWS", True)
        yield


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (r'"C:\Program Files\my nimmo.exe" -x', [r"C:\Program Files\my nimmo.exe", "-x"]),
        (r'java -cp="C:\a b"  C:\O' + "'Neil", ["java", r"-cp=C:\a b", r"C:\O'Neil"]),
        (r'\\server\share\a.exe "" "ends in\\"', [r"\\server\share\a.exe", "", "ends in\\"]),
    ],
)
def test_quotes_group_words_and_backslashes_stay(text, words):
    assert command_line.split(text) == words


@given(st.lists(st.text(" \t\\\"'ab:", max_size=6), max_size=4))
def test_splitting_undoes_pythons_own_quoting(words):
    assert command_line.split(subprocess.list2cmdline(words)) == words


def test_a_quoted_program_with_spaces_is_found(tmp_path):
    (program := tmp_path / "my nimmo.exe").touch(mode=0o755)
    assert command_line.checked_command(f'"{program}" 1') == [str(program), "1"]
    assert command_line.checked_command(str(program)) == [str(program)]
    with pytest.raises(ValueError, match="closing quotation"):
        command_line.checked_command(f'"{program}')
