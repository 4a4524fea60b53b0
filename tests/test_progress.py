from heatfront.base.progress import progress_bar


def test_a_notebook_gets_plain_lines_and_no_frames(monkeypatch, capsys):
    # Jupyter's kernel sets this, and is no terminal.
    monkeypatch.setenv("FORCE_COLOR", "1")
    with progress_bar("Building", 2, show=True) as advance:
        advance(2)
    said = capsys.readouterr().err
    assert said.startswith("Building ...")
    assert "\x1b" not in said
