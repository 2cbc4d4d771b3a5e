// Formats that are known but not read, so that a message can name them, and nothing else is written under their names.
import { InputError } from "../errors.js";

const ASE = "ase convert FILE out.xyz";
const BABEL = "obabel FILE -O out.xyz";
const MDTRAJ = "mdconvert FILE -t TOPOLOGY.pdb -o out.pdb";

type Foreign = [label: string, names: RegExp, command: string | undefined, content?: RegExp];

const FOREIGN: Foreign[] = [
  ["Tripos MOL2", /\.(mol2|ml2|sy2)$/i, BABEL, /^@<TRIPOS>/m],
  ["GROMACS", /\.(gro|g96)$/i, ASE, /^.*\n *\d+\s*\n[ \d]{4}\d[A-Z].{9}[ \d]{4}\d[ \d-]{4}\.\d/],
  ["XCrySDen", /\.[ab]?xsf$/i, ASE, /^\s*(PRIMVEC|PRIMCOORD|ANIMSTEPS)\b/m],
  ["Gaussian cube", /\.cube?$/i, ASE, /OUTER LOOP: X/],
  ["Gaussian output", /\.(fchk?|g09|g16)$/i, BABEL, /Entering Gaussian System|^Number of atoms +I/m],
  ["ORCA output", /\.(gbw|hess|engrad)$/i, BABEL, /\* O {3}R {3}C {3}A \*/],
  ["VASP output", /OUTCAR|vasprun|CHGCAR/, ASE, /^ vasp\.\d|<modeling>/m],
  [
    "Quantum ESPRESSO",
    /\.pw[io]$/i,
    "ase convert -i espresso-in FILE out.xyz (espresso-out for an output)",
    /^\s*&control\b|Program PWSCF/im,
  ],
  ["CP2K", /\.restart$/i, "ase convert -i cp2k-restart FILE out.xyz", /^\s*&(GLOBAL|FORCE_EVAL)\b/im],
  [
    "FHI-aims",
    /^geometry\.in/,
    "ase convert -i aims FILE out.xyz",
    /^\s*(atom|atom_frac)(\s+-?\d\S*){3}\s+[A-Z]/m,
  ],
  ["Turbomole", /^coord$|\.(coord|tmol)$/i, "ase convert -i turbomole FILE out.xyz", /^\s*\$coord\b/m],
  ["CASTEP", /\.(cell|castep|geom)$/i, ASE, /^\s*%block\s+(lattice|positions)_/im],
  ["SIESTA", /\.(fdf|xv|struct_out)$/i, ASE],
  ["DFTB+", /\.gen$/i, ASE],
  ["AtomEye", /\.cfg$/i, ASE, /^Number of particles\s*=/],
  ["SHELX", /\.(res|ins)$/i, ASE],
  ["DL_POLY", /^(CONFIG|REVCON|HISTORY)$/, ASE],
  ["Materials Studio", /\.(xsd|xtd|car|arc)$/i, ASE],
  ["WIEN2k", /\.struct$/i, ASE],
  ["NWChem, GAMESS or MOPAC", /\.(nwi?|nwo|gamin|gms|mop|zmat|gzmat)$/i, BABEL, /^ \$CONTRL\b/im],
  ["Molden", /\.(molden|mold)$/i, BABEL, /^\s*\[Molden Format\]/i],
  ["Tinker", /\.txyz$/i, BABEL],
  ["AutoDock or PQR", /\.(pdbqt|pqr)$/i, BABEL],
  [
    "a chemical drawing or SMILES",
    /\.(cml|cdx|cdxml|mrv|rxn|smi|smiles|inchi|mae)$/i,
    "obabel FILE -O out.sdf, and its option gen3d",
  ],
  ["AMBER or CHARMM", /\.(prmtop|inpcrd|rst7?|m?d?crd|psf)$/i, MDTRAJ],
  ["a binary trajectory", /\.(dcd|xtc|trr|nc|netcdf|h5|hdf5|h5md|gsd|tng)$/i, MDTRAJ],
  ["binary CIF or MMTF", /\.(bcif|mmtf)$/i, undefined],
  ["JSON, YAML or a database", /\.(json|cjson|ya?ml|db|xml)$/i, ASE, /^\s*\{\s*"/],
  [
    "a document or an archive",
    /\.(html?|csv|xlsx?|pdf|png|svg|np[yz]|pkl|zip|tar|tgz|7z|bz2|xz|zst|lz4)$/i,
    undefined,
    /^\s*<(!doctype )?html/i,
  ],
];

export function foreignByName(name: string): Foreign | undefined {
  return FOREIGN.find(([, names]) => names.test(name));
}

export function foreignByContent(head: string): Foreign | undefined {
  return FOREIGN.find(([, , , content]) => content?.test(head));
}

export function notRead(place: string, [label, , command]: Foreign): InputError {
  const wayOut = command ? `Convert it with: ${command}` : "Save the structure as XYZ, PDB or CIF.";
  return new InputError(`${place}: its format is ${label}, which is not read. ${wayOut}`);
}
