import { neighbourOf } from "../../src/grid.ts";
import { drawArea } from "./missions.ts";
import { bringIn, insist, takeAway } from "./operator.ts";
import type { Site } from "./site.ts";

function anyRobot({ random, scenario }: Site) {
  return random.below(scenario.starts.length);
}

/** Shorter or longer than the robot timeout, about equally often. */
function spanMs({ random }: Site) {
  return 100 + random.below(4000);
}

function anyWay({ random }: Site) {
  return (["in", "out", "both"] as const)[random.below(3)];
}

function afflict(site: Site, change: object) {
  Object.assign(site.floor.bodies.get(anyRobot(site)) ?? {}, change);
}

/** As Ctrl-C or SIGTERM would. */
function stop(site: Site, robot: number) {
  site.robot(robot)?.[site.random.below(2) ? "shutDown" : "leave"]();
}

/** Gives the robot's vehicle to one errand of the operator, unless another has it. */
function withRobot(site: Site, errand: (robot: number) => void) {
  const robot = anyRobot(site);
  if (site.handled.has(robot) || !site.floor.bodies.has(robot)) return;
  site.handled.add(robot);
  errand(robot);
}

/** After a while, or one time in three never. */
function perhapsLater(site: Site, work: () => void) {
  return () => void (site.random.below(3) && site.clock.after(spanMs(site) / 2, work));
}

/** Everything that can go wrong, or that an operator can do, at one instant. */
export const troubles: Record<string, (site: Site) => unknown> = {
  "robot cut off": (site) => site.network.partition(`robot ${anyRobot(site)}`, spanMs(site), anyWay(site)),
  "robot slow": (site) => afflict(site, { moveMs: 200 + site.random.below(1500) }),
  "robot frozen": (site) => site.robot(anyRobot(site))?.host.freeze(spanMs(site)),
  "robot killed": (site) => Object.assign(site.robot(anyRobot(site))?.host ?? {}, { isAlive: false }),
  "robot interrupted": (site) => stop(site, anyRobot(site)),
  "robot leaves": (site) =>
    withRobot(site, (robot) => {
      site.offDuty.add(robot);
      stop(site, robot);
      perhapsLater(site, () => takeAway(site, robot))();
    }),
  "robot dies": (site) =>
    withRobot(site, (robot) => {
      site.offDuty.add(robot);
      for (const { id, host } of site.robots) if (id === robot) host.isAlive = false;
      perhapsLater(site, () => takeAway(site, robot))();
    }),
  "robot started twice": (site) => {
    const id = anyRobot(site);
    if (site.floor.bodies.has(id) && !site.offDuty.has(id)) site.startRobot(id);
  },
  "robot strays": (site) => afflict(site, { mishap: "stray" }),
  "robot stuck": (site) => afflict(site, { mishap: "stuck" }),
  "coordinator cut off": (site) =>
    site.network.partition(site.coordinator?.host.name ?? "", spanMs(site), anyWay(site)),
  "coordinator frozen": (site) => site.coordinator?.host.freeze(spanMs(site)),
  "coordinator killed": (site) => Object.assign(site.coordinator?.host ?? {}, { isAlive: false }),
  "coordinator killed while sending": (site) =>
    Object.assign(site.coordinator?.host ?? {}, { outputsLeft: 1 + site.random.below(8) }),
  "coordinator killed while writing": ({ log, random }) => {
    log.killsNextWriter = random.below(2) ? "stored" : "not stored";
  },
  "coordinator started twice": (site) => site.log.isDown || site.startCoordinator(),
  "old messages return": ({ clock, network, random }) => {
    for (let count = 0; count < 30; count++) clock.after(random.below(3000), () => network.echo());
  },
  "log down": (site) => {
    site.log.downUntilMs = site.clock.nowMs + spanMs(site);
  },
  "pause and resume": (site) => {
    void site.coordinator?.command("pause");
    site.clock.after(site.random.below(2) ? site.random.below(30) : spanMs(site), () =>
      site.coordinator?.command("resume"),
    );
  },
  "robot retired for a while": (site) =>
    withRobot(site, (robot) =>
      insist(
        site,
        { type: "retire", robot },
        perhapsLater(site, () => bringIn(site, robot)),
      ),
    ),
  "robot retired and moved": (site) =>
    withRobot(site, (robot) => {
      const putBack = perhapsLater(site, () => bringIn(site, robot));
      insist(site, { type: "retire", robot }, () =>
        site.clock.after(spanMs(site) / 2, () => takeAway(site, robot, putBack)),
      );
    }),
  "robot released": (site) => {
    const robot = anyRobot(site);
    // The operator can be wrong, and the process alive.
    if (site.random.below(3)) Object.assign(site.robot(robot)?.host ?? {}, { isAlive: false });
    void site.coordinator?.operate({ type: "release", robot });
  },
  "robot added": (site) => {
    const robot = Math.max(site.scenario.starts.length - 1, ...site.handled) + 1;
    if (robot > site.scenario.starts.length + 1 || robot >= 16) return;
    site.handled.add(robot);
    bringIn(site, robot);
  },
  "keep-out": (site) => {
    const cells = drawArea(site.floor.map, site.random);
    const lift = perhapsLater(site, () => insist(site, { type: "lift", cells }));
    insist(site, { type: "keep-out", cells }, lift);
  },
  "area reopened": (site) => insist(site, { type: "reopen", cells: drawArea(site.floor.map, site.random) }),
  "people stand where nobody has looked": ({ floor, random }) => {
    const isSeen = (cell: number) => [0, 1, 2, 3].some((side) => floor.visited.has(neighbourOf(floor.map, cell, side)));
    const unseen = [...floor.map.free.keys()].filter((cell) => floor.isOpen(cell) && !isSeen(cell));
    for (const cell of unseen) if (random.below(4) === 0) floor.occupy(cell, 300 + random.below(2500));
  },
  "people pass": (site) => {
    for (let count = 0; count < 3; count++) {
      site.floor.occupy(site.random.below(site.floor.map.free.length), spanMs(site) / 2);
    }
  },
};
