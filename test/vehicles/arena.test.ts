import { expect, test } from "vitest";
import { Arena } from "../../actors/simulator/arena.ts";
import { mapOf } from "../harness/pictures.ts";

const frame = { cellMetres: 2, originX: 0, originY: 0, yaw: 0 };
const map = mapOf("..#. ....");
const solid = (x: number, y: number, z = 0) => ({ pose: { x, y, z, yaw: 0 }, radiusMetres: 0.25 });

test("a ray ends at a wall, a fence or a vehicle at its own height", () => {
  const [indoors, outdoors] = [true, false].map((isFenced) => new Arena(map, frame, isFenced));
  const owner = solid(1, 3);
  const cast = (arena: Arena, yaw: number) => arena.cast(owner, { ...owner.pose, yaw }, 10);
  expect([cast(indoors, 0), cast(indoors, -0.1)]).toEqual([3, expect.closeTo(3 / Math.cos(0.1))]);
  expect([cast(indoors, -Math.PI / 2), cast(outdoors, -Math.PI / 2)]).toEqual([3, Number.POSITIVE_INFINITY]);
  indoors.solids
    .add(owner)
    .add(solid(2, 3, 4))
    .add(solid(3, 3));
  expect(cast(indoors, 0)).toBe(1.75);
});

test("contact shows as a distance below zero, and is remembered", () => {
  const arena = new Arena(map, frame, false);
  const vehicles = [solid(3, 3), solid(1, 3)];
  arena.solids.add(vehicles[0]).add(vehicles[1]);
  arena.measure(vehicles);
  expect(arena.closest).toEqual({ vehicleMetres: 1.5, wallMetres: 0.75 });
  for (const places of [
    [3.9, 3.6],
    [3, 1],
  ]) {
    for (const [id, x] of places.entries()) vehicles[id].pose.x = x;
    arena.measure(vehicles);
    expect(arena.closest).toEqual({ vehicleMetres: expect.closeTo(-0.2), wallMetres: expect.closeTo(-0.15) });
  }
});
