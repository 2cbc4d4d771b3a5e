import { units } from "birkhoff";

/** The largest violation of Newton's law on equally timed frames, from forces that the caller supplies. */
export function newtonResidual(frames, forces) {
  const h = frames[1].info.get("time_fs") * units.fs;
  let worst = 0;
  for (let i = 1; i < frames.length - 1; i++) {
    const { positions, masses, frozen } = frames[i];
    const force = Array.from(forces[i]).flat();
    positions.forEach((q, k) => {
      const acceleration = (frames[i + 1].positions[k] - 2 * q + frames[i - 1].positions[k]) / h ** 2;
      if (!frozen[k]) worst = Math.max(worst, Math.abs(masses[Math.floor(k / 3)] * acceleration - force[k]));
    });
  }
  return worst;
}
