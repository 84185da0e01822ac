import type { AreaChanged, FleetChanged } from "../../src/log/events.ts";
import { Known, type Ledger } from "./ledger.ts";

export function takeFleetChange(ledger: Ledger, { type, robot: id }: FleetChanged): void {
  if (type === "robot-admitted") ledger.enrol(id + 1);
  const robot = ledger.robots[id];
  if (!robot) ledger.flag("order", undefined, `${type} names robot ${id} in a fleet of ${ledger.robots.length}`);
  else if (type !== "robot-gone") robot.retired = type === "robot-retired";
  else if (robot.present) ledger.flag("order", id, `robot ${id} is declared gone, but is present`);
  else {
    ledger.lostCells.set(id, []);
    ledger.pathsVoid = true;
  }
}

export function takeAreaChange(ledger: Ledger, { type, cells }: AreaChanged): void {
  ledger.pathsVoid = true;
  ledger.revisitsAllowed = true;
  for (const index of ledger.cellsOf(cells)) {
    if (type === "area-reopened") {
      if (ledger.known[index] === Known.covered && !ledger.keptOut[index] && !ledger.transit[index])
        ledger.reopened.add(index);
    } else {
      ledger.keptOut[index] = Number(type === "keep-out-added");
      ledger.reopened.delete(index);
    }
  }
}
