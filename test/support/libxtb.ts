// Debian's libxtb, through Python's ctypes.
import { python } from "./peers.js";

/** The values that xtb itself converts with. */
export const BOHR = 0.52917726;
export const HARTREE = 27.21138505;

/** `Xtb(structure).at(positions)` gives the energy and forces in eV and Å, or None if the SCF fails. */
export const LIBXTB = `
import ctypes as c
lib = c.CDLL("libxtb.so.6")
for name in ["Environment", "Molecule", "Calculator", "Results"]: getattr(lib, "xtb_new" + name).restype = c.c_void_p
def address(array): return array.ctypes.data_as(c.c_void_p)
class Xtb:
    def __init__(self, structure, accuracy=1.0):
        self.fresh_environment()
        numbers = np.array(structure["numbers"], dtype=np.int32)
        positions = np.array(structure["positions"]) / ${BOHR}
        state = c.byref(c.c_double(structure.get("charge", 0))), c.byref(c.c_int(structure.get("spin", 0)))
        self.mol = c.c_void_p(lib.xtb_newMolecule(self.env, c.byref(c.c_int(len(numbers))), address(numbers), address(positions), *state, None, None))
        self.calc, self.res = c.c_void_p(lib.xtb_newCalculator()), c.c_void_p(lib.xtb_newResults())
        lib.xtb_loadGFN2xTB(self.env, self.mol, self.calc, None)
        lib.xtb_setAccuracy(self.env, self.calc, c.c_double(accuracy))
    def fresh_environment(self):
        self.env = c.c_void_p(lib.xtb_newEnvironment())
        lib.xtb_setVerbosity(self.env, 0)
    def cold(self):
        lib.xtb_delResults(c.byref(self.res))
        self.res = c.c_void_p(lib.xtb_newResults())
        return self
    def at(self, positions):
        bohrs = np.array(positions, dtype=float).ravel() / ${BOHR}
        lib.xtb_updateMolecule(self.env, self.mol, address(bohrs), None)
        lib.xtb_singlepoint(self.env, self.mol, self.calc, self.res)
        if lib.xtb_checkEnvironment(self.env):
            self.fresh_environment()
            self.cold()
            return None
        energy, gradient = c.c_double(), np.zeros(len(bohrs))
        lib.xtb_getEnergy(self.env, self.res, c.byref(energy))
        lib.xtb_getGradient(self.env, self.res, address(gradient))
        return energy.value * ${HARTREE}, gradient * (-${HARTREE} / ${BOHR})
`;

export function plainOf({ numbers, positions, info }) {
  return { numbers, positions, charge: info.get("charge") ?? 0, spin: info.get("spin") ?? 0 };
}

/** Each structure's energy and forces from a cold start, or null. Turn them first: xtb's gradient fails on the axes. */
export function libxtb(molecules, accuracy = 1e-4) {
  const program = `${LIBXTB}answer([Xtb(one, ${accuracy}).at(one["positions"]) for one in given])`;
  return python(program, molecules.map(plainOf)).map((pair) => pair && { energy: pair[0], forces: pair[1] });
}
