"""Runs the docstrings' examples on the installed package, from a folder that has examples/."""

import doctest

import polydeg

runner = doctest.DocTestRunner()
for name in polydeg.__all__:
    text = getattr(polydeg, name).__doc__
    runner.run(doctest.DocTestParser().get_doctest(text, {"polydeg": polydeg}, name, None, 0))
failed, attempted = runner.summarize()
print(f"{attempted} examples ran on {polydeg.__file__}, and {failed} failed.")
raise SystemExit(failed or not attempted)
