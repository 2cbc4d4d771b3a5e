"""An ASE calculator on birkhoff's GFN2-xTB, or on any other of its potentials.

    python3 ase_calculator.py [command ...]        the command defaults to: npx birkhoff
"""

import os
import subprocess
import sys
import tempfile
import uuid
from contextlib import contextmanager

from ase.build import molecule
from ase.calculators.socketio import SocketIOCalculator
from ase.io import write
from ase.optimize import BFGS


@contextmanager
def birkhoff(atoms, potential="gfn2", command=("npx", "birkhoff")):
    """A calculator for these atoms, in any geometry. One process serves all its force calls."""
    name = uuid.uuid4().hex
    with tempfile.TemporaryDirectory() as folder, SocketIOCalculator(unixsocket=name) as calculator:
        structure = os.path.join(folder, "atoms.xyz")
        write(structure, atoms.copy())
        job = ["drive", structure, "--potential", potential, "--unix", name]
        # ASE watches this process, so that a failure to start is an error and no endless wait.
        calculator.server.proc = subprocess.Popen([*command, *job], stdout=subprocess.DEVNULL)
        try:
            yield calculator
        finally:
            if calculator.server.protocol and calculator.server.proc.poll() is None:
                calculator.server.protocol.end()
            else:
                calculator.server.proc.terminate()


if __name__ == "__main__":
    water = molecule("H2O")
    with birkhoff(water, "gfn2", sys.argv[1:] or ["npx", "birkhoff"]) as water.calc:
        BFGS(water, logfile=None).run(fmax=1e-3)
        print(f"energy {water.get_potential_energy():.4f} eV, O-H {water.get_distance(0, 1):.4f} A")
