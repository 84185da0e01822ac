import { toCells } from "../../../../src/frame.ts";
import type { Scene } from "../scene.ts";
import { onCanvas, type Surface } from "./draw-fleet.ts";

/** How many steps or seconds back the track of a robot that is not selected reaches. */
const trailLength = 12;

/** Where vehicles were measured: a track of dots, each tied to the centre of the cell where it should have been. */
export function drawMeasured({ context, camera, palette }: Surface, { recording, time, robot }: Scene): void {
  const { frame } = recording.latest;
  if (!frame) return;
  context.strokeStyle = palette.measured;
  context.fillStyle = palette.measured;
  for (const [id, samples] of recording.samples) {
    const shown = samples.filter((each) => each.time <= time && (id === robot || each.time > time - trailLength));
    const points = shown.map(({ measured }) => onCanvas(camera, toCells(frame, recording.settings, measured)));
    context.globalAlpha = robot === undefined || id === robot ? 1 : 0.35;
    context.lineWidth = 1.2;
    context.beginPath();
    for (const point of points) context.lineTo(...point);
    shown.forEach(({ pose }, at) => {
      context.moveTo(...points[at]);
      context.lineTo(...onCanvas(camera, pose));
    });
    context.stroke();
    for (const point of points) {
      context.beginPath();
      context.arc(...point, Math.max(1.5, Math.min(camera.scale / 14, 3.5)), 0, 2 * Math.PI);
      context.fill();
    }
  }
  context.globalAlpha = 1;
}
