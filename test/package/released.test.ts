import { expect, test } from "vitest";

const released = [
  [
    "src",
    "CellState CoveyError InputError applyMove deployRobots generateMap metricsOf onDemand parseMovingAiMap replanAll rolling simulateLog toMetres",
  ],
  ["machines", "coordinatorMachine robotMachine"],
  [
    "actors",
    "DriverFault NatsLink coordinateMission readMissionLog runMission startCoordinator startRobot startServer",
  ],
  [
    "replay",
    "LogDamage builtInChecks caseOf compareMotion explainMoment finalState foldEvents momentAt momentsOf readLogFile replayLog restoreSnapshot runCase takeSnapshot trajectoryOf verifyLog",
  ],
];

test.each(released)("%s still exports all that release 0.1.0 did", async (folder, names) => {
  const exported = Object.keys(await import(`../../${folder}/index.ts`));
  expect(names.split(" ").filter((name) => !exported.includes(name))).toEqual([]);
});
