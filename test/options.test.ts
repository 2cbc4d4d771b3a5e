import { findBarrier, relax } from "birkhoff";
import { Command } from "commander";
import { expect, test } from "vitest";
import { withOptions } from "../src/cli/flags.js";
import { checkOptions, decisiveValues, positiveNumber, toggle } from "../src/options/option.js";
import { expectError } from "./support/checks.js";
import { ethanol } from "./support/molecules.js";

const TABLE = {
  wallHeight: positiveNumber({
    label: "The wall",
    help: "of the wall",
    unit: "eV",
    default: 2,
    flagUnit: 10,
    decisive: true,
  }),
  softWall: toggle({ help: "soften it", needs: "wallHeight", decisive: true }),
};

test("one entry gives an option its flag, its help, its check and its place in a checkpoint", async () => {
  const command = withOptions(new Command(), TABLE);
  expect(command.helpInformation()).toMatch(/--wall-height <N> +of the wall \(default: 2 eV\)/);
  const flags = command.parse(["--wall-height", "3", "--soft-wall"], { from: "user" }).opts();
  expect(decisiveValues(TABLE, checkOptions(TABLE, flags, "walled"))).toEqual({
    wallHeight: 30,
    softWall: true,
  });
  expect(decisiveValues(TABLE, checkOptions(TABLE, { softWall: false }, "walled"))).toEqual({
    wallHeight: 2,
  });
  await expectError(
    () => checkOptions(TABLE, { wallHeight: -1 }, "walled"),
    "InputError",
    /The wall must be a positive/,
  );
  await expectError(
    () => checkOptions(TABLE, { softWall: true }, "walled"),
    "InputError",
    /no effect without `wallHeight`/,
  );
});

test("a job knows only its own options", async () => {
  await expectError(() => relax(ethanol(), { nodes: 3 }), "InputError", /relax has no option "nodes"/);
  await expectError(() => findBarrier(ethanol(), ethanol(), { nodes: 2 }), "InputError", /at least 3/);
});
