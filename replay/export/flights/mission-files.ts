import type { GeoPoint } from "../../../src/frame.ts";
import type { Flight } from "./flights.ts";

// MAVLink's numbers: MAV_CMD, MAV_FRAME, MAV_AUTOPILOT and MAV_TYPE.
const commands = { waypoint: 16, returnToLaunch: 20, takeOff: 22 };
const frames = { aboveSeaLevel: 0, noPlace: 2, aboveHome: 3 };
const arduPilot = 3;
const quadrotor = 2;

interface Item {
  readonly command: number;
  readonly place?: GeoPoint;
}

/** The vehicle is above its start before it is told to return, since autopilots fly home in a straight line. */
function itemsOf({ waypoints }: Flight): Item[] {
  return [
    { command: commands.takeOff, place: waypoints[0] },
    ...waypoints.map((place) => ({ command: commands.waypoint, place })),
    { command: commands.returnToLaunch },
  ];
}

/** QGroundControl's `.plan`. Its loader needs the fence and the rally points, which its document calls optional. */
export function formatPlan(flight: Flight): string {
  const { altitudeMetres, waypoints } = flight;
  const items = itemsOf(flight).map(({ command, place }, at) => ({
    type: "SimpleItem",
    doJumpId: at + 1,
    command,
    frame: place ? frames.aboveHome : frames.noPlace,
    // A yaw of null leaves the heading to the autopilot.
    params: place ? [0, 0, 0, null, place.latitude, place.longitude, altitudeMetres] : [0, 0, 0, 0, 0, 0, 0],
    autoContinue: true,
  }));
  const plan = {
    fileType: "Plan",
    version: 1,
    groundStation: "Covey",
    mission: {
      version: 2,
      firmwareType: arduPilot,
      vehicleType: quadrotor,
      plannedHomePosition: [waypoints[0].latitude, waypoints[0].longitude, 0],
      items,
    },
    geoFence: { version: 2, circles: [], polygons: [] },
    rallyPoints: { version: 2, points: [] },
  };
  return `${JSON.stringify(plan, undefined, 2)}\n`;
}

/** Mission Planner's `.waypoints`: twelve fields a line with tabs between them, and home as item 0. */
export function formatWaypoints(flight: Flight): string {
  const home = { command: commands.waypoint, place: flight.waypoints[0] };
  const lines = [home, ...itemsOf(flight)].map(({ command, place }, at) => {
    const [isCurrent, frame] = at === 0 ? [1, frames.aboveSeaLevel] : [0, frames.aboveHome];
    const degrees = [place?.latitude ?? 0, place?.longitude ?? 0].map((value) => value.toFixed(8));
    const altitude = at > 0 && place ? flight.altitudeMetres : 0;
    return [at, isCurrent, frame, command, 0, 0, 0, 0, ...degrees, altitude, 1].join("\t");
  });
  return `${["QGC WPL 110", ...lines].join("\n")}\n`;
}
