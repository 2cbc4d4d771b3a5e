/** The ways in which a structure may be laid out for a client. */
export const FRAMES = ["given", "upright", "lammps"] as const;
export type Frame = (typeof FRAMES)[number];
