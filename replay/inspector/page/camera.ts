import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import type { Point } from "../../../src/frame.ts";
import type { Size } from "./canvas.ts";

/** The content's point p is drawn at `p * scale + (x, y)`. */
export interface Camera extends Point {
  readonly scale: number;
}

export interface Framing {
  readonly content: Size;
  readonly viewport: Size;
  /** Room to leave around the fitted content: top, sides, bottom. */
  readonly margins: readonly [number, number, number];
  readonly largestFit: number;
  readonly largestScale: number;
}

export interface CameraControls {
  readonly camera: Camera;
  zoom(factor: number, around?: Point): void;
  pan(x: number, y: number): void;
  centre(on: Point, scale: number): void;
  fit(): void;
  /** For the viewport: a drag pans, the wheel or a pinch zooms. */
  readonly gestures: Pick<
    JSX.DOMAttributes<Element>,
    "onPointerDown" | "onPointerMove" | "onPointerUp" | "onPointerCancel" | "onWheel"
  >;
}

const tapSlackPx = 4;

function fitted({ content, viewport, margins: [top, sides, bottom], largestFit }: Framing): Camera {
  const room = { width: Math.max(1, viewport.width - 2 * sides), height: Math.max(1, viewport.height - top - bottom) };
  const scale = Math.min(room.width / content.width, room.height / content.height, largestFit);
  return {
    scale,
    x: sides + Math.round((room.width - content.width * scale) / 2),
    y: top + Math.round((room.height - content.height * scale) / 2),
  };
}

export function toContent(camera: Camera, point: Point): Point {
  return { x: (point.x - camera.x) / camera.scale, y: (point.y - camera.y) / camera.scale };
}

export function pointOf(event: MouseEvent): Point {
  const box = (event.currentTarget as Element).getBoundingClientRect();
  return { x: event.clientX - box.left, y: event.clientY - box.top };
}

export function wheelFactor(event: WheelEvent): number {
  const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
  // A pinch on a touchpad comes as small turns of the wheel with Ctrl.
  return Math.exp(-Math.max(-60, Math.min(60, pixels * (event.ctrlKey ? 3 : 1))) / 250);
}

/** Pan and zoom. Until the user moves it, the camera keeps the content fitted. */
export function useCamera(framing: Framing, onTap?: (point: Point) => void): CameraControls {
  const { content, viewport, largestScale } = framing;
  const home = useMemo(() => fitted(framing), [content.width, content.height, viewport]);
  const [moved, setMoved] = useState<Camera>();
  const touch = useRef({ pointers: new Map<number, Point>(), travelPx: 0 }).current;
  const middle = { x: viewport.width / 2, y: viewport.height / 2 };

  const zoom = (factor: number, around: Point = middle): void =>
    setMoved((before = home) => {
      const scale = Math.max(home.scale / 2, Math.min(before.scale * factor, largestScale));
      const fixed = toContent(before, around);
      return { scale, x: around.x - fixed.x * scale, y: around.y - fixed.y * scale };
    });
  const pan = (x: number, y: number): void =>
    setMoved((before = home) => ({ scale: before.scale, x: before.x + x, y: before.y + y }));

  const drag = (event: PointerEvent): void => {
    const [from, to] = [touch.pointers.get(event.pointerId), pointOf(event)];
    if (!from) return;
    touch.pointers.set(event.pointerId, to);
    touch.travelPx += Math.hypot(to.x - from.x, to.y - from.y);
    const other = [...touch.pointers].find(([id]) => id !== event.pointerId)?.[1];
    const apart = (point: Point, anchor: Point): number => Math.hypot(point.x - anchor.x, point.y - anchor.y) || 1;
    if (other) zoom(apart(to, other) / apart(from, other), other);
    else if (touch.travelPx > tapSlackPx) pan(to.x - from.x, to.y - from.y);
  };

  return {
    camera: moved ?? home,
    zoom,
    pan,
    centre: (on, scale) => setMoved({ scale, x: middle.x - on.x * scale, y: middle.y - on.y * scale }),
    fit: () => setMoved(undefined),
    gestures: {
      onPointerDown(event): void {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        if (touch.pointers.size === 0) touch.travelPx = 0;
        touch.pointers.set(event.pointerId, pointOf(event));
      },
      onPointerMove: drag,
      onPointerUp(event): void {
        if (touch.pointers.delete(event.pointerId) && touch.travelPx <= tapSlackPx) onTap?.(pointOf(event));
      },
      onPointerCancel: (event) => touch.pointers.delete(event.pointerId),
      onWheel(event): void {
        event.preventDefault();
        zoom(wheelFactor(event), pointOf(event));
      },
    },
  };
}
