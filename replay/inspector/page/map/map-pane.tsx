import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { type Point, toMetres } from "../../../../src/frame.ts";
import { type Cell, formatCell, indexOf, isInside } from "../../../../src/grid.ts";
import { plural } from "../../../../src/plural.ts";
import { cellKindNames, cellKinds } from "../../model/cell-picture.ts";
import { docksOf, wayBackOf } from "../../model/charge.ts";
import { changesOf } from "../../model/event-changes.ts";
import { goalOf, laterPathOf, type Placement, placementsOf, refusedPathsOf } from "../../model/fleet.ts";
import { batteriesAt } from "../../model/instant.ts";
import { describeActivity } from "../activities.ts";
import { type Camera, type CameraControls, pointOf, toContent } from "../camera.ts";
import { type Size, useDrawing } from "../canvas.ts";
import { areaGestures } from "../operator/area-gestures.ts";
import type { Scene, SceneProps } from "../scene.ts";
import { drawCharges, drawDocks } from "./draw-batteries.ts";
import { type CellLayer, drawCells, paintCells, windowOf } from "./draw-cells.ts";
import { drawPaths, drawRobots, drawSelection, frameCell, onCanvas, robotRadius } from "./draw-fleet.ts";
import { drawMeasured } from "./draw-measured.ts";
import { drawArea, drawRefused, drawWaits } from "./draw-overlays.ts";
import { layerOf, useCellLayer } from "./use-cell-layer.ts";

/** Whole tours would hide the map, so only the selected robot's route is drawn further than this. */
const routeCells = 24;

export function robotAt(placements: readonly Placement[], camera: Camera, point: Point): Placement | undefined {
  let [nearest, least]: [Placement | undefined, number] = [undefined, robotRadius(camera, placements.length) + 5];
  for (const placement of placements) {
    const [x, y] = onCanvas(camera, placement);
    const distance = Math.hypot(x - point.x, y - point.y);
    if (distance < least) [nearest, least] = [placement, distance];
  }
  return nearest;
}

/** One mission's map. */
export function MapPane({ scene, view, size }: SceneProps & { view: CameraControls; size: Size }): JSX.Element {
  const { recording, horizon, next, time, robot, choices, palette, operator } = scene;
  const [grid, { camera }, { drawing, corners }] = [recording.settings, view, operator.state];
  const canvas = useRef<HTMLCanvasElement>(null);
  const [pointer, setPointer] = useState<Point>();
  const placements = useMemo(() => placementsOf(scene), [horizon, next, time]);
  const later = useMemo(
    () =>
      scene.planned.robots.map(({ id }) => ({
        robot: id,
        poses: laterPathOf(scene, id, id === robot ? Infinity : routeCells),
      })),
    [horizon, robot],
  );
  const layer = useCellLayer(scene);
  const cells = useMemo(() => {
    const window = windowOf(grid, camera, size);
    return { layer, window, raster: paintCells(layer, window, palette) };
  }, [layer, camera, size, palette]);
  const changed = useMemo(() => cellsChanged(scene), [choices.event, choices.panel, horizon]);
  const draw = (context: CanvasRenderingContext2D): void => {
    const fleetSize = recording.latest.robots.length;
    const surface = { context, camera, size, palette, fleetSize, isColoured: layerOf(scene) === "robots" };
    const selected = placements.find((each) => each.robot === robot);
    drawCells(context, cells, camera, palette);
    drawDocks(surface, docksOf(scene.planned), robot === undefined ? [] : wayBackOf(scene.planned, robot));
    if (choices.showsPaths) drawPaths(surface, placements, later, false);
    if (selected) drawPaths(surface, [selected], later.slice(selected.robot, selected.robot + 1), true);
    if (selected) drawSelection(surface, selected, goalOf(scene, selected.robot));
    for (const [x, y] of changed) frameCell(surface, { x, y }, palette.danger);
    drawRefused(surface, refusedPathsOf(scene));
    drawRobots(surface, placements, grid.model === "turtlebot");
    drawCharges(surface, placements, batteriesAt(scene));
    drawWaits(surface, placements);
    drawMeasured(surface, scene);
    if (corners) drawArea(surface, corners);
  };
  useDrawing(canvas, size, draw, [cells, placements, robot, changed, choices.showsPaths, corners]);

  const hovered = pointer && robotAt(placements, camera, pointer);
  return (
    <div
      class="viewport"
      onPointerMove={(event) => setPointer(pointOf(event))}
      onPointerLeave={() => setPointer(undefined)}
    >
      <canvas
        ref={canvas}
        class={drawing ? "drawing" : hovered ? "pointing" : ""}
        aria-label={`The map in horizon ${horizon.number}`}
        {...view.gestures}
        {...(drawing ? areaGestures(operator, grid, camera) : {})}
      />
      {pointer && <Readout scene={scene} layer={layer} at={toContent(camera, pointer)} robot={hovered} />}
    </div>
  );
}

function cellsChanged({ recording, choices: { event, panel }, horizon, session, controls }: Scene): readonly Cell[] {
  const isShown =
    session === controls.session && panel === "events" && event !== undefined && recording.events[event - 1];
  return isShown && recording.horizonOfEvent(event - 1) === horizon ? changesOf(recording, event - 1).cells : [];
}

/** What lies under the pointer. */
function Readout(props: SceneProps & { layer: CellLayer; at: Point; robot?: Placement }): JSX.Element | null {
  const { scene, layer, at, robot } = props;
  const cell: Cell = [Math.floor(at.x), Math.floor(at.y)];
  if (!isInside(layer.grid, ...cell)) return null;
  const index = indexOf(layer.grid, ...cell);
  const { frame } = scene.recording.latest;
  const metres = frame && toMetres(frame, layer.grid, cell);
  const [kind, coveredBy] = [cellKinds[layer.kinds[index]], layer.coveredBy?.[index] ?? -1];
  const parts = [
    formatCell(cell),
    metres && `${metres.x.toFixed(2)} m, ${metres.y.toFixed(2)} m`,
    cellKindNames[kind].toLowerCase() + (kind === "covered" && coveredBy >= 0 ? ` by robot ${coveredBy}` : ""),
    layer.visits && plural(layer.visits[index], "visit"),
    robot && `robot ${robot.robot}, ${describeActivity(robot)}`,
  ];
  return <p class="readout">{parts.filter(Boolean).join(" · ")}</p>;
}
