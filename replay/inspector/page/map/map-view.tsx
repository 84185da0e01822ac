import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { type Point, toMetres } from "../../../../src/frame.ts";
import { type Cell, formatCell, indexOf, isInside } from "../../../../src/grid.ts";
import { plural } from "../../../../src/plural.ts";
import { cellKinds } from "../../model/cell-picture.ts";
import { changesOf } from "../../model/event-changes.ts";
import { type Placement, placementOf, routesOf } from "../../model/fleet.ts";
import { type CameraControls, pointOf, toContent, useCamera } from "../camera.ts";
import { useDrawing, useSize } from "../canvas.ts";
import { isShortcut, keyOf } from "../keyboard.ts";
import type { Scene, SceneProps } from "../scene.ts";
import { Choice, IconButton, Toggle } from "../widgets.tsx";
import { type CellLayer, drawCells, paintCells, windowOf } from "./draw-cells.ts";
import { drawPaths, drawRobots, drawSelection, frameCell, onCanvas, robotRadius } from "./draw-fleet.ts";
import { drawMeasured } from "./draw-measured.ts";
import { Legend } from "./legend.tsx";
import { layerOf, useCellLayer } from "./use-cell-layer.ts";

/** The least size of a cell, in pixels, after the map has gone to a robot. */
const revealScale = 14;

export function MapView({ scene }: SceneProps): JSX.Element {
  const { recording, horizon, next, offset, robot, choices, controls, palette } = scene;
  const grid = recording.settings;
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  const [pointer, setPointer] = useState<Point>();
  const routes = useMemo(() => routesOf(recording, horizon), [horizon, next]);
  const placements = useMemo(
    () => routes.map((route) => placementOf(recording, horizon, route, offset)),
    [routes, offset],
  );
  const selected = placements.find(({ route }) => route.robot === robot);
  const framing = { content: grid, viewport: size, margins: [6, 12, 6], largestFit: 64, largestScale: 160 } as const;
  const view = useCamera(framing, (point) => controls.select(robotAt(point)?.route.robot));
  const { camera } = view;

  function robotAt(point: Point): Placement | undefined {
    let [nearest, least]: [Placement | undefined, number] = [undefined, robotRadius(camera) + 5];
    for (const placement of placements) {
      const [x, y] = onCanvas(camera, placement);
      const distance = Math.hypot(x - point.x, y - point.y);
      if (distance < least) [nearest, least] = [placement, distance];
    }
    return nearest;
  }

  useMapKeys(view);
  useLayoutEffect(() => {
    if (choices.reveals === 0 || !selected || size.width === 0) return;
    const [x, y] = onCanvas(camera, selected);
    const isPlain = camera.scale >= 6 && x > 0 && y > 0 && x < size.width && y < size.height;
    if (!isPlain) view.centre({ x: selected.x + 0.5, y: selected.y + 0.5 }, Math.max(camera.scale, revealScale));
  }, [choices.reveals]);

  const layer = useCellLayer(scene);
  const cells = useMemo(() => {
    const window = windowOf(grid, camera, size);
    return { layer, window, raster: paintCells(layer, window, palette) };
  }, [layer, camera, size, palette]);
  const changed = useMemo(() => cellsChanged(scene), [choices.event, choices.panel, horizon]);
  const draw = (context: CanvasRenderingContext2D): void => {
    const surface = { context, camera, size, palette };
    const progress = { offset, length: horizon.length };
    drawCells(context, cells, camera, palette);
    if (choices.showsPaths) drawPaths(surface, placements, progress, false);
    if (selected) drawPaths(surface, [selected], progress, true);
    if (selected) drawSelection(surface, selected);
    for (const [x, y] of changed) frameCell(surface, { x, y }, palette.danger);
    drawRobots(surface, placements, grid.model === "turtlebot");
    drawMeasured(surface, scene);
  };
  useDrawing(canvas, size, draw, [cells, placements, robot, changed, choices.showsPaths]);

  const hovered = pointer && robotAt(pointer);
  const layers = {
    coverage: "Coverage",
    visits: "Visits",
    ...(robot === undefined ? {} : { local: `Robot ${robot}'s view` }),
  };
  return (
    <section class="map" aria-label="Map">
      <div class="toolbar">
        <Choice
          label="Layer"
          look="segments"
          options={layers}
          chosen={layerOf(scene)}
          onChoose={(name) => controls.set({ layer: name })}
        />
        <Toggle label="Paths" on={choices.showsPaths} onToggle={(showsPaths) => controls.set({ showsPaths })} />
        <Toggle
          label="Hindsight"
          title="Show faintly the obstacles that are found later"
          on={choices.showsHindsight}
          onToggle={(showsHindsight) => controls.set({ showsHindsight })}
        />
        <span class="spacer" />
        <IconButton icon="minus" label="Zoom out (-)" onClick={() => view.zoom(1 / 1.5)} />
        <IconButton icon="plus" label="Zoom in (+)" onClick={() => view.zoom(1.5)} />
        <IconButton icon="fit" label="Fit the map (0)" onClick={view.fit} />
      </div>
      <div
        class="viewport"
        onPointerMove={(event) => setPointer(pointOf(event))}
        onPointerLeave={() => setPointer(undefined)}
      >
        <canvas
          ref={canvas}
          class={hovered ? "pointing" : ""}
          aria-label={`The map in horizon ${horizon.number}`}
          {...view.gestures}
        />
        {pointer && <Readout scene={scene} layer={layer} at={toContent(camera, pointer)} robot={hovered} />}
      </div>
      <Legend scene={scene} />
    </section>
  );
}

function cellsChanged({ recording, choices: { event, panel }, horizon }: Scene): readonly Cell[] {
  const isShown = panel === "events" && event !== undefined && recording.events[event - 1];
  return isShown && recording.horizonOfEvent(event - 1) === horizon ? changesOf(recording, event - 1).cells : [];
}

function useMapKeys(view: CameraControls): void {
  const latest = useRef(view);
  latest.current = view;
  useEffect(() => {
    const handle = (event: KeyboardEvent): void => {
      const { zoom, pan, fit } = latest.current;
      const actions: Record<string, () => void> = {
        "+": () => zoom(1.5),
        "=": () => zoom(1.5),
        "-": () => zoom(1 / 1.5),
        "0": fit,
        w: () => pan(0, 60),
        a: () => pan(60, 0),
        s: () => pan(0, -60),
        d: () => pan(-60, 0),
      };
      if (isShortcut(event)) actions[keyOf(event)]?.();
    };
    addEventListener("keydown", handle);
    return () => removeEventListener("keydown", handle);
  }, []);
}

/** What lies under the pointer. */
function Readout({
  scene,
  layer,
  at,
  robot,
}: SceneProps & { layer: CellLayer; at: Point; robot?: Placement }): JSX.Element | null {
  const cell: Cell = [Math.floor(at.x), Math.floor(at.y)];
  if (!isInside(layer.grid, ...cell)) return null;
  const index = indexOf(layer.grid, ...cell);
  const { frame } = scene.recording.last.planned;
  const metres = frame && toMetres(frame, layer.grid, cell);
  const parts = [
    formatCell(cell),
    metres && `${metres.x.toFixed(2)} m, ${metres.y.toFixed(2)} m`,
    cellKinds[layer.kinds[index]].replace("keptOut", "keep out"),
    layer.visits && plural(layer.visits[index], "visit"),
    robot && `robot ${robot.route.robot}, ${robot.activity}`,
  ];
  return <p class="readout">{parts.filter(Boolean).join(" · ")}</p>;
}
