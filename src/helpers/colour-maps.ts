import * as d3 from "d3-scale-chromatic";

/** By matplotlib's names: a function of a fraction, or a list of distinct colours. */
export function maps(): Map<string, ((fraction: number) => string) | readonly string[]> {
  return new Map(
    Object.entries({
      viridis: d3.interpolateViridis,
      plasma: d3.interpolatePlasma,
      inferno: d3.interpolateInferno,
      magma: d3.interpolateMagma,
      cividis: d3.interpolateCividis,
      turbo: d3.interpolateTurbo,
      RdBu: d3.interpolateRdBu,
      Spectral: d3.interpolateSpectral,
      BrBG: d3.interpolateBrBG,
      Blues: d3.interpolateBlues,
      Reds: d3.interpolateReds,
      Greys: d3.interpolateGreys,
      tab10: d3.schemeCategory10,
      Paired: d3.schemePaired,
      Set1: d3.schemeSet1,
      Set2: d3.schemeSet2,
      Dark2: d3.schemeDark2,
    }),
  );
}
