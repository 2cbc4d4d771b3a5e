// One small file of each format that other programs write, by the name that it would have.

const hydroxide = `hydroxide
  sample            3D

  2  1  0  0  0  0  0  0  0  0999 V2000
    0.0000    0.0000    0.1000 O   0  5  0  0  0  0  0  0  0  0  0  0
    0.9700    0.0000    0.1000 H   0  0  0  0  0  0  0  0  0  0  0  0
  1  2  1  0
M  CHG  1   1  -1
M  ISO  1   2   2
M  END
`;

const dumpFrame = (step) => `ITEM: TIMESTEP
${step}
ITEM: NUMBER OF ATOMS
2
ITEM: BOX BOUNDS xy xz yz pp pp ff
-1.0 4.0 -1.0
0.0 5.0 0.0
1.0 7.0 0.0
ITEM: ATOMS id type element xs ys zs ix iy iz c_pe[1]
2 2 Al 0.5 0.5 0.5 1 0 0 -2.5
1 1 Cu 0.0 0.0 0.25 0 0 0 -3.5
`;

export const SAMPLES = {
  "a.sdf": `${hydroxide}>  <source>\nno. 1e5\n\n>  <pKa>\n15.7\n\n$$$$\n${hydroxide}$$$$\n`,
  "a.mol": `methyl
  sample            3D

  0  0  0  0  0  0  0  0  0  0999 V3000
M  V30 BEGIN CTAB
M  V30 COUNTS 4 3 0 0 0
M  V30 BEGIN ATOM
M  V30 7 C 0 0 0 0 RAD=2 -
M  V30 MASS=13
M  V30 2 H 1.08 0 0 0
M  V30 3 H -0.54 0.935 0 0
M  V30 4 H -0.54 -0.935 0 0
M  V30 END ATOM
M  V30 BEGIN BOND
M  V30 1 1 7 2
M  V30 2 1 7 3
M  V30 3 1 7 4
M  V30 END BOND
M  V30 END CTAB
M  END
`,
  "crystal.cif": `data_CsCl
_cell_length_a 4.12(1)
_cell_length_b 4.12
_cell_length_c 4.12
_cell_angle_alpha 90
_cell_angle_beta 90
_cell_angle_gamma 90
loop_
_symmetry_equiv_pos_as_xyz
'x, y, z'
'-x, -y, -z'
'1/2+x, y+0.5, z'
'1/2-x, 1/2-y, -z'
loop_
_atom_site_label
_atom_site_fract_x
_atom_site_fract_y
_atom_site_fract_z
Cs1 0 0 0
Cl1 0.25 0.1 0.5
`,
  "a.data": `LAMMPS data file via write_data, units = real

3 atoms
2 atom types
2 bonds
1 bond types

0.0 10.0 xlo xhi
-5.0 5.0 ylo yhi
0.0 10.0 zlo zhi
1.0 0.0 0.0 xy xz yz

Masses

1 15.9994 # OW
2 1.008

Atoms # full

3 1 2 0.4 0.5 1.0 0.0 0 1 0
1 1 1 -0.8 1.0 1.0 1.0 0 0 0
2 1 2 0.4 1.9 1.0 1.0 0 0 0

Velocities

1 0.01 0.0 0.0
2 0.0 0.0 0.0
3 0.0 0.0 0.0

Bonds

1 1 1 2
2 1 1 3
`,
  "a.lammpstrj": dumpFrame(0) + dumpFrame(100),
  "a.con": `two components

10.0 11.0 12.0
90.0 90.0 90.0
0 0
0 0 0
2
2 1
63.546 2.014
Cu
Coordinates of Component 1
0.0 0.0 0.0 1 0
2.5 0.0 0.0 0 1
H
Coordinates of Component 2
1.2 1.0 0.0 4 2
`,
  "a.gjf": `%chk=a.chk
#p b3lyp/6-31g(d) opt

peroxide cation

1 2
O
O 1 roo
H 1 roh 2 100.0
H(Iso=2) 2 roh 1 100.0 3 -twist

roo=1.45
roh 0.97
twist=115.0

`,
  "a.inp": `! B3LYP def2-SVP Opt # a remark
%pal nprocs 4 end
* xyz -1 1
O 0.0 0.0 0.1$
H(1) 0.97 0.0 0.1 M = 2.014
*
`,
  "a.allxyz": "2\nfirst\nH 0 0 0\nH 0.7 0 0\n>\n2\nsecond\nH 0 0 0\nH 0.8 0 0\n",
  XDATCAR: `Cu\n1.0\n3 0 0\n0 3 0\n0 0 3\nCu\n2\n${[1, 2].map((k) => `Direct configuration= ${k}\n0 0 0\n0.5 0.5 0.${k}\n`).join("")}`,
};
