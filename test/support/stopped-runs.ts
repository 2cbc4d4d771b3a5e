// The runs of which test/samples holds a checkpoint on GFN2 for each version of the format. Each was stopped by `stop`.

/** @param library Any release, so that a sample can be made with it. */
export function stoppedRuns({ Molecule, findBarrier, findTrajectory, gfn2, shootTrajectories }) {
  const hcn = (...hydrogen) =>
    new Molecule({ symbols: ["H", "C", "N"], positions: [...hydrogen, 0, 0, 0, 1.16, 0, 0] });
  const potential = gfn2();
  return {
    barrier: {
      run: (options) =>
        findBarrier(hcn(-1.07, 0.02, 0), hcn(2.16, 0.02, 0), { potential, relaxEnds: true, ...options }),
      stop: { maxForceCalls: 40 },
      figure: ({ barrier }) => barrier,
    },
    trajectory: {
      run: (options) =>
        findTrajectory(hcn(-1.07, 0, 0), hcn(-1, 0.3, 0), { potential, timeFs: 3, nodes: 6, ...options }),
      stop: { maxForceCalls: 19 },
      figure: ({ energy }) => energy,
    },
    shoot: {
      run: (options) =>
        shootTrajectories(hcn(0.44, 1.08, 0), {
          potential,
          temperature: 300,
          count: 4,
          timeFs: 20,
          ...options,
        }),
      stop: { count: 3 },
      figure: ({ basins }) => basins.map(({ info }) => info.get("energy")),
    },
  };
}
