"""Asks R for its figures."""
import subprocess

import numpy as np


def run_r(program: str, *vectors) -> list[np.ndarray]:
    """Runs a program that finds the vectors in the list `data`, and answers with `reply(...)`."""
    prelude = ('data <- lapply(strsplit(readLines("stdin"), " "), as.numeric);'
               'reply <- function(...) cat(sprintf("%.17g", c(...)), "\\n");')
    lines = [" ".join("NA" if v is None else repr(float(v)) for v in vector) for vector in vectors]
    done = subprocess.run(["Rscript", "--vanilla", "-e", prelude + " ".join(program.split())],
                          input="\n".join(lines) + "\n", capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return [np.array(line.split(), float) for line in done.stdout.splitlines()]
