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

/** Everything that can go wrong at one instant. Each wears off by itself, or is mended by restarting a process. */
export const troubles: Record<string, (site: Site) => unknown> = {
  "robot cut off": (site) => site.network.partition(`robot ${anyRobot(site)}`, spanMs(site), anyWay(site)),
  "robot slow": (site) => afflict(site, { moveMs: 200 + site.random.below(1500) }),
  "robot frozen": (site) => site.robot(anyRobot(site))?.host.freeze(spanMs(site)),
  "robot killed": (site) => Object.assign(site.robot(anyRobot(site))?.host ?? {}, { isAlive: false }),
  "robot interrupted": (site) => site.robot(anyRobot(site))?.shutDown(),
  "robot started twice": (site) => {
    const id = anyRobot(site);
    if (site.floor.bodies.has(id)) site.startRobot(id);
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
  "people pass": (site) => {
    for (let count = 0; count < 3; count++) {
      site.floor.occupy(site.random.below(site.floor.map.free.length), spanMs(site) / 2);
    }
  },
};
