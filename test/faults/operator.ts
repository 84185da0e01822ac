import { eventTypes } from "../../machines/operator.ts";
import type { OperatorRequest } from "../../machines/protocol.ts";
import type { Site } from "./site.ts";

type Logged = OperatorRequest & { type: keyof typeof eventTypes };

/** Repeats a command until a coordinator confirms it, and holds the coordinator to that word. */
export function insist(site: Site, request: Logged, then?: () => void) {
  const type = eventTypes[request.type];
  let isConfirmed = false;
  let asked: Site["coordinator"];
  const attempt = () => {
    if (isConfirmed || site.state?.ending) return;
    site.clock.after(1000, attempt);
    const { coordinator } = site;
    if (!coordinator || coordinator === asked) return;
    asked = coordinator;
    const before = site.log.events(type).length;
    void coordinator.operate(request).then((refusal) => {
      asked = undefined;
      if (refusal || isConfirmed || !coordinator.host.isAlive) return;
      isConfirmed = true;
      if (site.log.events(type).length === before) site.fail(`unlogged: "${request.type}" was confirmed`);
      then?.();
    });
  };
  attempt();
}

/** Ends a robot's processes for good, carries its vehicle off once that stands, and tells the coordinator. */
export function takeAway(site: Site, robot: number, then?: () => void) {
  site.offDuty.add(robot);
  for (const { id, host } of site.robots) if (id === robot) host.isAlive = false;
  if (site.floor.bodies.get(robot)?.isMoving) return void site.clock.after(100, () => takeAway(site, robot, then));
  site.floor.bodies.delete(robot);
  insist(site, { type: "gone", robot }, then);
}

/** Lets a robot in. If its vehicle is not on the floor, it is put down wherever there is room. */
export function bringIn(site: Site, robot: number) {
  insist(site, { type: "admit", robot }, () => {
    site.offDuty.delete(robot);
    site.putDown(robot, site.random.below(site.floor.map.free.length));
  });
}
