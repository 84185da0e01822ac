import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { GridSize } from "../../../../src/grid.ts";
import { placementOf, placementsOf } from "../../model/fleet.ts";
import { sides as sideLinks } from "../../model/link.ts";
import { type CameraControls, useCamera } from "../camera.ts";
import { type Size, useSize } from "../canvas.ts";
import { Status } from "../header.tsx";
import { isShortcut, keyOf } from "../keyboard.ts";
import { type SceneProps, sideNames } from "../scene.ts";
import { Choice, IconButton, Toggle } from "../widgets.tsx";
import { onCanvas } from "./draw-fleet.ts";
import { Legend } from "./legend.tsx";
import { MapPane, robotAt } from "./map-pane.tsx";
import { layerOf } from "./use-cell-layer.ts";

/** The least size of a cell, in pixels, after the map has gone to a robot. */
const revealScale = 14;
/** As the style sheet has it. */
const captionPx = 26;

/** Two maps go side by side or one above the other, whichever shows them larger. */
function paneOf(room: Size, grid: GridSize, count: number): Size & { readonly isStacked: boolean } {
  if (count === 1) return { ...room, isStacked: false };
  const beside = { width: room.width / 2, height: Math.max(0, room.height - captionPx), isStacked: false };
  const stacked = { width: room.width, height: Math.max(0, room.height / 2 - captionPx), isStacked: true };
  const scaleOf = ({ width, height }: Size): number => Math.min(width / grid.width, height / grid.height);
  return scaleOf(stacked) > scaleOf(beside) ? stacked : beside;
}

/** The map of each mission on show, under one camera. */
export function MapView({ scene }: SceneProps): JSX.Element {
  const { robot, choices, controls, sides } = scene;
  const largest = (side: keyof GridSize): number => Math.max(...sides.map(({ recording }) => recording.settings[side]));
  const content = { width: largest("width"), height: largest("height") };
  const panes = useRef<HTMLDivElement>(null);
  const room = useSize(panes);
  const size = useMemo(() => paneOf(room, content, sides.length), [room]);
  const framing = { content, viewport: size, margins: [6, 12, 6], largestFit: 64, largestScale: 160 } as const;
  const touched = useRef(0);
  const view = useCamera(framing, (point) => {
    controls.chooseSide(sideLinks[touched.current]);
    controls.select(robotAt(placementsOf(sides[touched.current]), view.camera, point)?.robot);
  });
  useMapKeys(view);
  useLayoutEffect(() => {
    const selected = choices.reveals > 0 && robot !== undefined && size.width > 0 && placementOf(scene, robot);
    if (!selected || selected.activity === "absent") return;
    const [[x, y], { scale }] = [onCanvas(view.camera, selected), view.camera];
    const isPlain = (scale >= 4 || sides.length > 1) && x > 0 && y > 0 && x < size.width && y < size.height;
    if (!isPlain) view.centre({ x: selected.x + 0.5, y: selected.y + 0.5 }, Math.max(scale, revealScale));
  }, [choices.reveals]);

  const layers = {
    coverage: "Coverage",
    visits: "Visits",
    robots: "By robot",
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
          onChoose={(layer) => controls.set({ layer })}
        />
        <Toggle label="Paths" on={choices.showsPaths} onToggle={(showsPaths) => controls.set({ showsPaths })} />
        <Toggle
          label="Hindsight"
          title="Show faintly the obstacles that are found later"
          on={choices.showsHindsight}
          onToggle={(showsHindsight) => controls.set({ showsHindsight })}
        />
        <span class="zoom">
          <IconButton icon="minus" label="Zoom out (-)" onClick={() => view.zoom(1 / 1.5)} />
          <IconButton icon="plus" label="Zoom in (+)" onClick={() => view.zoom(1.5)} />
          <IconButton icon="fit" label="Fit the map (0)" onClick={view.fit} />
        </span>
      </div>
      <div class={size.isStacked ? "panes stacked" : "panes"} ref={panes}>
        {sides.map((side, at) => (
          <div
            key={at}
            class="pane"
            onPointerDown={() => {
              touched.current = at;
            }}
          >
            {sides.length > 1 && (
              <button
                type="button"
                class="caption"
                aria-pressed={side === scene}
                onClick={() => controls.chooseSide(sideLinks[at])}
              >
                <b class={`side ${sideLinks[at]}`}>{sideNames[at]}</b>
                <span class="title">{side.session.title}</span>
                <Status session={side.session} />
              </button>
            )}
            <MapPane scene={side} view={view} size={size} />
          </div>
        ))}
      </div>
      <Legend scene={scene} />
    </section>
  );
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
