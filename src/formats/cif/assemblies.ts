import { show } from "../../checks.js";
import {
  type AssemblyBlock,
  type BioAssembly,
  type Transform,
  assemblyOf,
} from "../../molecule/bio-assembly.js";
import type { Block, Table } from "./syntax.js";

const MAX_TRANSFORMS = 100_000;

function composed(outer: Transform, inner: Transform): Transform {
  return outer.map((row) =>
    inner.map((_, column) => row.reduce((sum, value, k) => sum + value * inner[k][column], 0)),
  );
}

/** Expands "1,2", "(1-60)" or the product "(X0)(1-60)", in which the last list acts first. */
function transformsOf(generators: Table, row: number, operators: Map<string, Transform>): Transform[] {
  const expression = generators.text(row, "oper_expression").replace(/\s/g, "");
  const refuse = (cause: string) =>
    generators.error(row, `the assembly's expression ${show(expression)} ${cause}. Correct it.`);
  const lists = expression
    .split(/[()]+/)
    .filter(Boolean)
    .map((list) =>
      list.split(",").flatMap((item) => {
        const range = /^(\d+)-(\d+)$/.exec(item);
        const count = range ? Math.min(Number(range[2]) - Number(range[1]), operators.size) + 1 : 1;
        return Array.from({ length: count }, (_, k) => {
          const id = range ? String(Number(range[1]) + k) : item;
          const operator = operators.get(id);
          if (!operator) throw refuse(`names the operator ${show(id)}, which is not listed`);
          return operator;
        });
      }),
    );
  if (lists.length === 0 || lists.reduce((count, list) => count * list.length, 1) > MAX_TRANSFORMS)
    throw refuse(`must give 1 to ${MAX_TRANSFORMS} transforms`);
  return lists.reduce((outers, inners) =>
    outers.flatMap((outer) => inners.map((inner) => composed(outer, inner))),
  );
}

/** @param chainOf The author's chain for each label_asym_id. */
export function readAssemblies(block: Block, chainOf: Map<string, string>): Record<string, BioAssembly> {
  const [about, generators, list] = ["assembly", "assembly_gen", "oper_list"].map((name) =>
    block.get(`pdbx_struct_${name}`),
  );
  if (!generators || !list) return {};
  const rowOf = (row: number, i: number) => [
    ...[1, 2, 3].map((j) => list.real(row, `matrix[${i}][${j}]`)),
    list.real(row, `vector[${i}]`),
  ];
  const operators = new Map(
    list.map((row) => [list.text(row, "id"), [...[1, 2, 3].map((i) => rowOf(row, i)), [0, 0, 0, 1]]]),
  );
  const blocks = new Map<string, AssemblyBlock[]>();
  generators.map((row) => {
    const id = generators.text(row, "assembly_id");
    const subchains = generators
      .text(row, "asym_id_list")
      .split(/[\s,]+/)
      .filter(Boolean);
    const chains = [...new Set(subchains.flatMap((subchain) => chainOf.get(subchain) ?? []))];
    blocks.set(id, [
      ...(blocks.get(id) ?? []),
      { chains, subchains, transforms: transformsOf(generators, row, operators) },
    ]);
  });
  const notes = new Map(
    about?.map((row) => [
      about.text(row, "id"),
      `${about.text(row, "details")} ${about.text(row, "oligomeric_details")}`.trim(),
    ]),
  );
  return Object.fromEntries([...blocks].map(([id, parts]) => [id, assemblyOf(notes.get(id) ?? "", parts)]));
}
