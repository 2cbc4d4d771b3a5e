"""A barrier from your own ASE calculator, through the birkhoff command and the i-PI socket.

    python3 ase_barrier.py [command ...]        the command defaults to: npx birkhoff
"""

import json
import os
import subprocess
import sys

from ase.build import add_adsorbate, fcc100
from ase.calculators.emt import EMT
from ase.calculators.socketio import SocketClient
from ase.constraints import FixAtoms
from ase.io import write

atoms = fcc100("Al", size=(2, 2, 3), vacuum=4.0)
add_adsorbate(atoms, "Au", 1.7, "hollow")
atoms.set_constraint(FixAtoms(mask=atoms.get_tags() > 1))
write("start.xyz", atoms, columns=["symbols", "positions", "move_mask"])
atoms[-1].x += atoms.cell[0, 0] / 2
write("end.xyz", atoms, columns=["symbols", "positions", "move_mask"])

name = f"ase{os.getpid()}"
job = f"barrier start.xyz end.xyz --potential ipi:unix={name} --relax-ends -o path.xyz --json"
command = (sys.argv[1:] or ["npx", "birkhoff"]) + job.split()
with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
    print(server.stderr.readline(), end="")  # The server says when it is listening.
    atoms.calc = EMT()  # Any calculator will do.
    SocketClient(unixsocket=name).run(atoms)
    output, errors = server.communicate()
if server.returncode:
    sys.exit(errors)

result = json.loads(output)
print(f"barrier {result['barrier']:.4f} eV in {result['forceCalls']} force calls")
